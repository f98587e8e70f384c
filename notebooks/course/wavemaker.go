package course

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// CheckWavemaker is exercise 5.6: a tank whose wavemaker sends a soliton of height 0.2 past x = 55 at t = 80.
// It solves the problem, and draws the record of a gauge there.
func CheckWavemaker(answer func() kdv.Problem) {
	const height, kSquared, speed, gauge, arrival, tolerance = 0.2, 0.15, 1.1, 55.0, 80.0, 0.02
	wanted := func(t float64) float64 { return height * sech2(math.Sqrt(kSquared)*speed*(t-arrival)) }
	var record plotting.Series
	notebooks.Exercise("5.6", func() error {
		problem := answer()
		if err := checkTank(problem); err != nil {
			return err
		}
		run, err := kdv.Solve(context.Background(), problem, tankScheme, kdv.Settings{Dx: 0.1, Dt: 0.1, Gauges: []float64{gauge, 0}})
		if err != nil {
			return hintf("Your problem could not be solved: %v.", err)
		}
		if floats.Norm(run.U[0], math.Inf(1)) > tolerance*height/10 {
			return hint(`The water must start at rest, so that the wavemaker makes the wave. Use kdv.Formula("0").`)
		}
		record = plotting.Series{Label: "your wave", X: run.History.T, Y: run.History.Gauges[0]}
		top := floats.MaxIdx(record.Y)
		passes, reached, misfit := record.X[top], record.Y[top], 0.0
		for k, t := range record.X {
			misfit = max(misfit, math.Abs(record.Y[k]-wanted(t)))
		}
		// A wave of the wrong shape arrives at the wrong time too, so the timing is judged at the wavemaker.
		paddle := run.History.Gauges[1]
		leaves := record.X[floats.MaxIdx(paddle)]
		late := math.Abs(leaves - (arrival - gauge/speed))
		rate := 2 * floats.Max(paddle) / integrate.Trapezoidal(record.X, paddle) // the kc of a sech²
		const shape = "The wavemaker must follow A sech²(kc(t − t₀)), which holds the product kc, with k² = βA/(12δ) and c = α + βA/3."
		switch {
		case misfit < tolerance*height:
			return nil
		case reached < height/10:
			return hint("The water at the gauge hardly moves. " + shape + " Its crest must leave early enough to arrive. " + wholeDivision)
		case math.Abs(rate/(kSquared*speed)-1) < tolerance:
			return hint("Your pulse lasts too long, as if k were βA/(12δ). That is k², so take its square root.")
		case late > 0.5 || late > 0.05 && math.Abs(rate/(math.Sqrt(kSquared)*speed)-1) < tolerance:
			return hintf("Your crest leaves the wavemaker at t = %.1f, passes the gauge at t = %.1f, and is %.3f high. It needs the time 55/c to get there, where c = α + βA/3. Count back from t = 80 to find t₀.", leaves, passes, reached)
		}
		return hintf("Your wave is %.3f high at the gauge, and differs from the soliton by up to %.3f. %s", reached, misfit, shape)
	})
	if record.X != nil {
		notebooks.Show(plotting.Lines(record).Function("exact soliton", wanted).Title("The gauge at x = 55").XLabel("t").YLabel("u").Size(0, 7))
	}
}

// checkTank names the first thing in which a problem is not the tank of exercise 5.6.
func checkTank(p kdv.Problem) error {
	switch eq := p.Equation; {
	case eq.Alpha != water.Alpha || eq.Beta != water.Beta || eq.Gamma != 0 || !(math.Abs(eq.Delta-water.Delta) < 1e-3):
		return hintf("Use the equation water, which has α = 1, β = 3/2 and δ = 1/6. Yours has %v. %s", eq, wholeDivision)
	case p.Cubic != 0 || p.Viscosity != 0 || p.Damping != 0 || p.Forcing != nil || p.PhaseSpeed != "" || p.Decay != "":
		return hint("The tank's equation is KdV, with no further terms.")
	case p.Domain != kdv.Domain{Max: 100}:
		return hintf("Give the Domain as kdv.Domain{Min: 0, Max: 100}. Yours reaches from %v to %v.", p.Domain.Min, p.Domain.Max)
	case p.Initial == nil:
		return hint(`Give the Initial state. Still water is kdv.Formula("0").`)
	case p.Left == nil || p.Left == kdv.Open:
		return hint("The left end needs a wavemaker. Set Left to kdv.Func(paddle), where paddle is a function of the time.")
	case p.Right != kdv.Open:
		return hint("Set Right to kdv.Open. An end with a given value would reflect the waves.")
	case p.From != 0 || p.Until != 100:
		return hintf("Set Until to 100. Your run lasts from t = %v to %v.", p.From, p.Until)
	}
	return nil
}
