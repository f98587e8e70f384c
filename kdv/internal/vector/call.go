//go:build (amd64 && (unix || windows)) || (arm64 && (linux || darwin))

package vector

import "example.com/kdvlab/kdv/internal/kernel"

// A frame holds the addresses that the machine code works on.
type frame struct {
	code               *byte
	bytes              int
	constants, scratch *float64
	in                 [inputs]*float64
	out                [outputs]*float64
}

//go:noescape
func call(f *frame)

// caller returns the pass that runs an assembly, whose code is in executable memory.
func caller(code []byte, p assembly, sources []Source, results int) kernel.Pass {
	// The rows that are read from each input, beyond those of the results.
	var reads [inputs]struct {
		any         bool
		first, last int
	}
	for _, s := range sources {
		r := &reads[s.Input]
		r.any, r.first, r.last = true, min(r.first, s.Row), max(r.last, s.Row)
	}
	constants := &p.constants.Data[p.constants.Origin]
	return func(a *kernel.Args) {
		f := frame{code: &code[0], bytes: a.Rows * rowBytes, constants: constants, scratch: &scratch(a, p.spills)[0]}
		// The machine code checks no bounds, so slicing does it here.
		for i, r := range &reads {
			if r.any {
				f.in[i] = &a.In[i].Values(r.first, a.Rows+r.last-r.first)[-r.first*rowBytes/8]
			}
		}
		for i := range results {
			f.out[i] = &a.Out[i].Values(0, a.Rows)[0]
		}
		call(&f)
	}
}
