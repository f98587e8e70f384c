package main

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomBlock keeps many values alive, and stores over the inputs that it has read. It returns what each output must get.
func randomBlock(r *rand.Rand) (steps []step, want map[*place]uint64) {
	var places []*place
	values, want := map[*place]uint64{}, map[*place]uint64{}
	for i := range 20 {
		places = append(places, &place{kind: []placeKind{input, table}[i%2], index: i})
		values[places[i]] = uint64(i)
	}
	for i := range 200 {
		s := step{op: []op{opMove, opSub, opMulAdd}[i%3], to: &place{}}
		var args []uint64
		for range i%3 + 1 {
			p := places[r.IntN(len(places))]
			s.args, args = append(s.args, p), append(args, values[p])
		}
		values[s.to] = mix(args)
		if steps = append(steps, s); r.IntN(4) == 0 {
			s.to.kind, want[s.to] = output, values[s.to]
		} else {
			places = append(places, s.to)
		}
	}
	return steps, want
}

// mix stands for any operation. Of one argument, it is a copy.
func mix(args []uint64) (result uint64) {
	for _, x := range args {
		result = result*0x9e3779b97f4a7c15 + x
	}
	return result
}

func TestSpillsLoseNoValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		set := avx2
		set.registers = 4 + trial%13
		steps, want := randomBlock(r)
		a, held := set.newAllocator(nil), map[location]uint64{}
		for _, in := range a.translate(steps) {
			var args []uint64
			for i, l := range in.args {
				if !l.isRegister() && in.op != opMove && in.op != opTable && !slices.Contains(set.rules(in.op).memory, i) {
					t.Fatalf("%+v has an argument in memory", in)
				}
				if _, read := held[l]; l.kind == inMemory && read && l.place.kind == input {
					t.Fatalf("%+v reads an input again", in)
				} else if l.kind == inMemory {
					held[l] = uint64(l.place.index)
				}
				args = append(args, held[l])
			}
			held[in.to] = mix(args)
		}
		for p, value := range want {
			if held[location{place: p}] != value {
				t.Fatalf("an output is wrong with %d registers", set.registers)
			}
		}
		if a.spills == 0 || len(a.free) != set.registers || len(a.freeSlots) != a.slots {
			t.Fatalf("%d spills leave %d of %d registers and %d of %d slots free", a.spills, len(a.free), set.registers, len(a.freeSlots), a.slots)
		}
	}
}
