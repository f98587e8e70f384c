package main

import "fmt"

// recipes lists the codelets. The doc comment of kernel.Codelets says what each does to its streams.
func recipes() (all []recipe) {
	sized := func(name string, across bool, write func(c *codelet, n int), sizes ...int) {
		for _, n := range sizes {
			all = append(all, recipe{fmt.Sprint(name, n), across, func(c *codelet) { write(c, n) }})
		}
	}
	sized("Split", false, split, 2, 3, 4, 5, 6, 7, 8)
	sized("Join", false, join, 2, 3, 4, 5, 6, 7, 8)
	sized("Pad", false, pad, 3, 4)
	sized("Crop", false, crop, 3, 4)
	sized("Values", true, toValues, 8, 10, 15)
	sized("Spectrum", true, toSpectrum, 8, 10, 15)
	sized("Power", true, power, 2, 3)
	sized("Stage", false, stage, 0, 1, 2, 3, 4, 5, 6, 7, 8)
	sized("LastStage", false, lastStage, 8)
	return append(all, recipe{"HalfStep", false, halfStep}, recipe{"SecondHalf", false, secondHalf},
		recipe{"WholeStep", false, wholeStep}, recipe{"AddScaled", false, addScaled})
}

// The streams of the butterflies.
const (
	work = iota
	twiddles
	field
	gains
)

func (c *codelet) storeTwiddled(j int, z number) {
	if j > 0 {
		z = c.product(z, c.load(spot{twiddles, 0, j - 1}))
	}
	c.store(spot{work, j, 0}, z)
}

func (c *codelet) loadTwiddled(j int) number {
	z := c.load(spot{work, j, 0})
	if j > 0 {
		z = c.product(z, c.load(spot{twiddles, 0, j - 1}).conjugate())
	}
	return z
}

func split(c *codelet, n int) {
	c.dft(n, 1, func(q int) number { return c.load(spot{work, q, 0}) }, c.storeTwiddled)
}

func join(c *codelet, n int) {
	c.dft(n, -1, c.loadTwiddled, func(q int, z number) { c.store(spot{work, q, 0}, z) })
}

func pad(c *codelet, n int) {
	c.dft(n, 1, func(q int) number {
		if q%(n-1) != 0 {
			return number{}
		}
		return c.load(spot{field, 0, q / (n - 1)})
	}, c.storeTwiddled)
}

func crop(c *codelet, n int) {
	c.dft(n, -1, c.loadTwiddled, func(q int, z number) {
		if q%(n-1) == 0 {
			gain := term{c.at(input, spot{stream: gains}, q/(n-1)*modes), 1}
			c.store(spot{field, 0, q / (n - 1)}, c.product(z, number{im: gain}))
		}
	})
}

func toValues(c *codelet, n int) {
	row := make([]term, width)
	copy(row, c.values(n, c.loadAcross(), func(w term) term { return w }))
	c.storeAcross(row)
}

func toSpectrum(c *codelet, n int) { c.storeAcross(c.spectrum(c.loadAcross()[:n])) }

func power(c *codelet, degree int) {
	const points, coefficients = 15, 1
	c.storeAcross(c.spectrum(c.values(points, c.loadAcross(), func(w term) term {
		square := c.mulAdd(w, w, term{})
		if degree == 2 {
			return square
		}
		return c.mulAdd(square, c.mulAdd(w, c.constant(coefficients, 1), c.constant(coefficients, 0)), term{})
	})))
}

func addScaled(c *codelet) {
	const sum, addend, factor = 0, 1, 2
	c.store(spot{stream: sum}, c.productPlus(c.load(spot{stream: addend}), realNumber(c.constant(factor, 0)), c.load(spot{stream: sum})))
}

// The streams of the steppers.
const (
	result = iota
	start
	weights
	rates
	latest
	further
	tableau
	phases
)

// The weights of a step, one stride apart. A Runge–Kutta stage has only the first two.
const (
	weightChange = iota
	weightHalf
	weightStage
	weightFirst
	weightMiddle
	weightLast
	weightLinear = 1
)

func (c *codelet) row(stream int) number { return c.load(spot{stream: stream}) }

func (c *codelet) weigh(weight int, z, sum number) number {
	return c.productPlus(c.load(spot{weights, weight, 0}), z, sum)
}

func (c *codelet) halfway(u, rate number) {
	c.store(spot{stream: result}, c.weigh(weightStage, rate, c.weigh(weightHalf, u, number{})))
}

func halfStep(c *codelet) { c.halfway(c.row(start), c.row(rates)) }

func secondHalf(c *codelet) {
	third := c.row(result)
	c.store(spot{stream: latest}, c.plus(c.row(latest), third))
	c.halfway(c.row(start), c.minus(third.times(2), c.row(rates)))
}

func wholeStep(c *codelet) {
	made := c.weigh(weightLast, c.row(result), c.weigh(weightMiddle, c.row(latest), c.weigh(weightFirst, c.row(rates), number{})))
	c.finish(made)
}

func (c *codelet) finish(made number) {
	u := c.row(start)
	c.store(spot{stream: further}, made)
	c.store(spot{stream: result}, c.plus(u, c.weigh(weightChange, u, made)))
}

// blend returns the rate of the latest stage, and its sum with the earlier ones by a row of the tableau.
func (c *codelet) blend(earlier int, sum number) (rate, total number) {
	phase := number{c.scalar(phases, 0), c.scalar(phases, 1)}
	state := c.row(result)
	if earlier == 0 {
		state = c.row(start)
	}
	rate = c.product(c.weigh(weightLinear, state, c.row(latest)), phase.conjugate())
	for j := range earlier {
		sum = c.productPlus(c.load(spot{rates, j, 0}), realNumber(c.constant(tableau, j)), sum)
	}
	return rate, c.productPlus(rate, realNumber(c.constant(tableau, earlier)), sum)
}

func stage(c *codelet, earlier int) {
	rate, sum := c.blend(earlier, c.row(start))
	c.store(spot{stream: further}, rate)
	c.store(spot{stream: result}, c.product(sum, number{c.scalar(phases, 2), c.scalar(phases, 3)}))
}

func lastStage(c *codelet, earlier int) {
	_, sum := c.blend(earlier, number{})
	c.finish(c.weigh(weightChange, sum, sum))
}
