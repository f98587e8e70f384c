package main

import (
	"fmt"
	"math"
)

// A term is a multiple of a value. A constant factor costs nothing until a sum absorbs it in a fused
// multiply-add, and a term that is known to be zero, as the zero term is, costs nothing at all.
type term struct {
	value *place
	scale float64
}

func (x term) times(factor float64) term {
	if math.Abs(factor) < 1e-14 {
		return term{}
	}
	return term{x.value, x.scale * factor}
}

func alike(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(a) }

func (c *codelet) compute(o op, args ...*place) *place {
	to := c.newPlace(temporary)
	c.body = append(c.body, step{o, to, args})
	return to
}

func (c *codelet) literal(x float64) *place {
	key := fmt.Sprintf("%.13g", x)
	if c.literals[key] == nil {
		c.literals[key] = c.newPlace(fixed)
		c.literals[key].node = &node{op: opLiteral, value: x}
		c.setUp = append(c.setUp, step{op: opLiteral, to: c.literals[key]})
	}
	return c.literals[key]
}

// plain returns a place that holds a term.
func (c *codelet) plain(x term) *place {
	switch {
	case x.scale == 0:
		return c.literal(0)
	case alike(x.scale, 1):
		return x.value
	}
	return c.compute(opMul, x.value, c.literal(x.scale))
}

// add computes each distinct sum once, whatever multiple of it is asked for. So a transform of real
// data, which is written as a complex one, does only the half of the work that is not a mirror image.
func (c *codelet) add(x, y term) term {
	a, b := math.Abs(x.scale), math.Abs(y.scale)
	switch {
	case a == 0:
		return y
	case b == 0:
		return x
	case x.value == y.value:
		return x.times(1 + y.scale/x.scale)
	case alike(a, b) && y.value.id() < x.value.id(), !alike(a, b) && !alike(a, 1) && (alike(b, 1) || b > a):
		x, y = y, x // the sum keeps the scale of x, which is best 1
	}
	ratio := y.scale / x.scale
	key := sum{x.value, y.value, fmt.Sprintf("%.13g", ratio)}
	if _, known := c.sums[key]; !known {
		c.sums[key] = c.newSum(x.value, y.value, ratio, x.scale < 0)
	}
	return c.sums[key].times(x.scale)
}

type sum struct {
	x, y  *place
	ratio string
}

// newSum returns x + ratio·y. If its negative is wanted, it computes that where an instruction can.
func (c *codelet) newSum(x, y *place, ratio float64, negative bool) term {
	switch {
	case alike(ratio, 1):
		return term{c.compute(opAdd, x, y), 1}
	case alike(ratio, -1) && negative:
		return term{c.compute(opSub, y, x), -1}
	case alike(ratio, -1):
		return term{c.compute(opSub, x, y), 1}
	case ratio > 0:
		return term{c.compute(opMulAdd, y, c.literal(ratio), x), 1}
	case negative:
		return term{c.compute(opMulSub, y, c.literal(-ratio), x), -1}
	}
	return term{c.compute(opSubMul, y, c.literal(-ratio), x), 1}
}

// mulAdd is x·y + z.
func (c *codelet) mulAdd(x, y, z term) term {
	switch scale := x.scale * y.scale; {
	case scale == 0:
		return z
	case alike(scale, z.scale):
		return term{c.compute(opMulAdd, x.value, y.value, z.value), scale}
	case alike(scale, -z.scale) && scale > 0:
		return term{c.compute(opMulSub, x.value, y.value, z.value), scale}
	case alike(scale, -z.scale):
		return term{c.compute(opSubMul, x.value, y.value, z.value), z.scale}
	default:
		return c.add(term{c.compute(opMul, x.value, y.value), scale}, z)
	}
}

// A number is complex.
type number struct{ re, im term }

func realNumber(x term) number { return number{re: x} }

func (z number) conjugate() number { return number{z.re, z.im.times(-1)} }

func (z number) times(factor float64) number { return number{z.re.times(factor), z.im.times(factor)} }

func (z number) timesI() number { return number{z.im.times(-1), z.re} }

func (c *codelet) plus(z, w number) number { return number{c.add(z.re, w.re), c.add(z.im, w.im)} }

func (c *codelet) minus(z, w number) number { return c.plus(z, w.times(-1)) }

// productPlus is z·w + v.
func (c *codelet) productPlus(z, w, v number) number {
	re, im := c.mulAdd(z.re, w.re, v.re), c.mulAdd(z.re, w.im, v.im)
	return number{c.mulAdd(z.im.times(-1), w.im, re), c.mulAdd(z.im, w.re, im)}
}

func (c *codelet) product(z, w number) number { return c.productPlus(z, w, number{}) }
