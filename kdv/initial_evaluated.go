package kdv

import "slices"

// Evaluate returns the job with its initial state computed in advance. [Job.Key], [Job.Effort] and [Solve] then all
// see the same state, even if a [Func] draws random numbers or its data changes in between. The Solution still
// holds the problem as it was given.
func (j Job) Evaluate() Job {
	if _, done := j.Problem.Initial.(*evaluated); done || j.Problem.check() != nil || j.Settings.check() != nil {
		return j
	}
	g, err := j.Settings.grid(j.Problem, func(string, ...any) {})
	if err != nil {
		return j // Solve refuses it without evaluating anything
	}
	e := &evaluated{given: j.Problem.Initial, eq: law{Equation: j.Problem.Equation, cubic: j.Problem.Cubic}, grid: g}
	e.evaluate()
	j.Problem.Initial = e
	return j
}

// evaluated is an Initial together with its cell averages for one equation and one grid.
type evaluated struct {
	given Initial
	eq    law // only the coefficients that can affect an initial state
	grid  grid

	u        []float64
	warnings warnings
	err      error
}

func (e *evaluated) evaluate() {
	defer catch(&e.err)
	e.u, e.err = averagesOf(e.given, e.eq, e.grid, e.warnings.warn)
}

func (e *evaluated) averages(eq law, g grid, warn warner) ([]float64, error) {
	if eq.Equation != e.eq.Equation || eq.cubic != e.eq.cubic || g != e.grid {
		return averagesOf(e.given, eq, g, warn)
	}
	for _, w := range e.warnings {
		warn("%s", w)
	}
	return slices.Clone(e.u), e.err
}

// asGiven undoes [Job.Evaluate].
func (p Problem) asGiven() Problem {
	if e, ok := p.Initial.(*evaluated); ok {
		p.Initial = e.given
	}
	return p
}
