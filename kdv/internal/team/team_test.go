package team

import (
	"testing"
	"time"
)

func TestEachTaskIsDoneOnceARound(t *testing.T) {
	for _, workers := range []int{1, 2, 5} {
		done := make([]int, 7)
		team := New(workers, len(done))
		for round := 1; round <= 3000; round++ {
			if team.Run(func(_, task int) { done[task]++ }); round%500 == 0 {
				time.Sleep(2 * patience) // the helpers fall asleep
			}
			for task, n := range done {
				if n != round {
					t.Fatalf("%d workers: task %d was done %d times in %d rounds", workers, task, n, round)
				}
			}
		}
		team.Close()
	}
}

func TestThePacerChoosesTheFasterWay(t *testing.T) {
	const alone = 10 * time.Microsecond
	now := time.Now()
	p, sharing := newPacer(), false
	// The cores become busy, and then free again.
	for _, shared := range []time.Duration{alone / 2, 5 * alone, alone / 2} {
		rounds, end := 0, now.Add(20*time.Second)
		for ; now.Before(end); rounds++ {
			if p.due() {
				sharing = p.share(now)
			}
			now = now.Add(map[bool]time.Duration{false: alone, true: shared}[sharing])
		}
		if best := int(20 * time.Second / min(alone, shared)); rounds < best*96/100 {
			t.Errorf("with shared rounds of %v it did %d rounds of a possible %d", shared, rounds, best)
		}
	}
}

func TestThePacerDoesNotCrowdABusyMachine(t *testing.T) {
	now := time.Now()
	p, sharing, shared := newPacer(), false, 0
	const rounds, round = 1_000_000, 10 * time.Microsecond
	for i := range rounds {
		if i == 1 {
			now = now.Add(time.Second) // the first round is slow
		}
		if p.due() {
			sharing = p.share(now)
		}
		// Alone, the leader is off its core for half of the time. Sharing takes cores from others.
		if now = now.Add(round); sharing {
			shared++
			now = now.Add(round / 2)
		} else if i%300 == 299 {
			now = now.Add(300 * round)
		}
	}
	if shared > rounds/20 {
		t.Errorf("it shared %d rounds of %d", shared, rounds)
	}
}
