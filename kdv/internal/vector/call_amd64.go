//go:build unix || windows

package vector

import "example.com/kdvlab/kdv/internal/kernel"

// A frame holds the addresses that the machine code works on.
type frame struct {
	code               *byte
	bytes              int
	constants, scratch *float64
	in                 [len(inputBases)]*float64
	out                [len(outputBases)]*float64
}

//go:noescape
func call(f *frame)

// load returns nil if the system refuses to execute the code.
func load(p assembly, sources []Source, results int) *Routine {
	code, err := executable(p.code)
	if err != nil {
		return nil
	}
	// The rows that are read from each input, beyond those of the results.
	var reads [len(inputBases)]struct {
		any         bool
		first, last int
	}
	for _, s := range sources {
		r := &reads[s.Input]
		r.any, r.first, r.last = true, min(r.first, s.Row), max(r.last, s.Row)
	}
	constants := &p.constants.Data[p.constants.Origin]
	return &Routine{code: code, Pass: func(a *kernel.Args) {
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
	}}
}
