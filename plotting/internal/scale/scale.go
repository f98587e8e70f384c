// Package scale chooses the limits and ticks of an axis. Unlike gonum/plot's
// own, its scales accept every float64 and its labels always differ.
package scale

import "math"

// Range is an interval of an axis. It is empty if Min > Max.
type Range struct{ Min, Max float64 }

// Empty returns the range that includes nothing.
func Empty() Range { return Range{math.Inf(1), math.Inf(-1)} }

// All returns the range that includes everything.
func All() Range { return Range{math.Inf(-1), math.Inf(1)} }

// IsEmpty reports whether r includes nothing.
func (r Range) IsEmpty() bool { return r.Min > r.Max }

// Contains reports whether v lies in r.
func (r Range) Contains(v float64) bool { return r.Min <= v && v <= r.Max }

// Include widens r to include the finite values.
func (r *Range) Include(values ...float64) {
	for _, v := range values {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			r.Min, r.Max = min(r.Min, v), max(r.Max, v)
		}
	}
}

// Scale is a linear or logarithmic plot.Normalizer.
type Scale struct{ Log bool }

// Shows reports whether v has a place on the axis.
func (s Scale) Shows(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (!s.Log || v > 0)
}

// forward maps the axis to one that is linear, and on which no difference overflows.
func (s Scale) forward(v float64) float64 {
	if s.Log {
		return logarithm(v)
	}
	return v / 4
}

// logarithm is right for subnormal numbers too, which math.Log on amd64 is not.
func logarithm(v float64) float64 { return math.Log2(v) }

func (s Scale) inverse(v float64) float64 {
	if s.Log {
		return max(math.SmallestNonzeroFloat64, min(math.Exp2(v), math.MaxFloat64))
	}
	return max(-math.MaxFloat64, min(4*v, math.MaxFloat64))
}

// Normalize returns the place of v between low, 0, and high, 1. It is finite,
// or NaN if the axis cannot show v.
func (s Scale) Normalize(low, high, v float64) float64 {
	const far = 1e12
	if !s.Shows(v) {
		return math.NaN()
	}
	origin := s.forward(low)
	return max(-far, min((s.forward(v)-origin)/(s.forward(high)-origin), far))
}

// At is the inverse of Normalize.
func (s Scale) At(r Range, place float64) float64 {
	low, high := s.forward(r.Min), s.forward(r.Max)
	return s.inverse(low + place*(high-low))
}

// Limits returns the limits of an axis: the finite ends of asked, and for the
// others the ends of data with a margin, a fraction of the whole. The result is
// always wide enough for ticks that differ.
func (s Scale) Limits(data, asked Range, margin float64) Range {
	if data.IsEmpty() {
		data = Range{0, 1}
		if s.Log {
			data = Range{1, 10}
		}
	}
	fixMin, fixMax := s.Shows(asked.Min), s.Shows(asked.Max)
	if fixMin {
		data = Range{asked.Min, max(data.Max, asked.Min)}
	}
	if fixMax {
		data = Range{min(data.Min, asked.Max), asked.Max}
	}
	limits := data
	if data.Min == data.Max {
		limits = s.around(data.Min)
	} else if margin > 0 {
		limits = Range{s.At(data, -margin), s.At(data, 1+margin)}
	}
	if fixMin {
		limits.Min = asked.Min
	}
	if fixMax {
		limits.Max = asked.Max
	}
	return s.resolvable(limits)
}

// around returns limits for a constant.
func (s Scale) around(v float64) Range {
	reach := math.Abs(s.forward(v)) / 10
	if s.Log {
		reach = logarithm(10)
	} else if v == 0 {
		reach = s.forward(1)
	}
	return Range{s.inverse(s.forward(v) - reach), s.inverse(s.forward(v) + reach)}
}

// resolvable widens a range that float64 cannot divide into ticks.
func (s Scale) resolvable(r Range) Range {
	low, high := s.forward(r.Min), s.forward(r.Max)
	least := max(1e-13*max(math.Abs(low), math.Abs(high)), 1e-300)
	if s.Log {
		least = max(least, 1e-12)
		if r.Max < 1e-290 {
			least = logarithm(1e3) // near underflow only decades can be labelled
		}
	}
	if high-low >= least {
		return r
	}
	return Range{s.inverse(low - least), s.inverse(high + least)}
}
