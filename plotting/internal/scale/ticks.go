package scale

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Ticker is a plot.Ticker that places as many round numbers as have room.
type Ticker struct {
	Scale
	Length vg.Length                    // of the axis
	Room   func(label string) vg.Length // that a label needs along the axis
}

// Ticks returns the ticks between low and high.
func (t Ticker) Ticks(low, high float64) []plot.Tick {
	r := Range{low, high}
	if !t.Shows(low) || !t.Shows(high) || low >= high {
		return nil
	}
	if t.Log {
		if ticks := t.logarithmic(r); ticks != nil {
			return ticks
		}
	}
	return t.linear(r)
}

// linear tries steps of 1, 2 and 5 times a power of ten, the finest first.
func (t Ticker) linear(r Range) (best []plot.Tick) {
	finest := int(math.Floor(logarithm(max(r.Max/2-r.Min/2, 1e-305))/logarithm(10))) - 1
	for exponent := finest; exponent <= finest+2; exponent++ {
		for _, step := range []int64{1, 2, 5} {
			ticks := multiples(r, step, exponent)
			if len(ticks) < 2 && best != nil {
				return best
			}
			if best = ticks; len(ticks) >= 2 && len(ticks) <= 11 && t.fit(r, ticks) {
				return ticks
			}
		}
	}
	return best
}

// multiples returns the multiples of step × 10^exponent in r. Values and labels
// both come from whole numbers, so neither carries rounding error.
func multiples(r Range, step int64, exponent int) (ticks []plot.Tick) {
	size := decimal(step, exponent)
	first, last := math.Floor(r.Min/size), math.Ceil(r.Max/size)
	if !(last-first < 1000 && math.Abs(first) < 1e17) {
		return nil
	}
	var wholes []int64
	digits := 0
	for k := int64(first); k <= int64(last); k++ {
		if r.Contains(decimal(k*step, exponent)) {
			wholes = append(wholes, k*step)
			digits = max(digits, len(strconv.FormatInt(max(k, -k)*step, 10)))
		}
	}
	for _, whole := range wholes {
		ticks = append(ticks, plot.Tick{Value: decimal(whole, exponent), Label: label(whole, exponent, exponent+digits-1)})
	}
	return ticks
}

// logarithmic returns nil if the range holds too few round numbers.
func (t Ticker) logarithmic(r Range) []plot.Tick {
	first, last := int(math.Floor(logarithm(r.Min)/logarithm(10))), int(math.Ceil(logarithm(r.Max)/logarithm(10)))
	plain := r.Min >= 1e-3 && r.Max < 1e4
	// ticksFor labels the given leading digits in every stride-th decade.
	ticksFor := func(stride int, leading string) (ticks []plot.Tick, labelled int) {
		for exponent := first; exponent <= last; exponent++ {
			for digit := int64(1); digit <= 9; digit++ {
				tick := plot.Tick{Value: decimal(digit, exponent)}
				switch {
				case !r.Contains(tick.Value):
					continue
				case exponent%stride == 0 && strings.ContainsRune(leading, '0'+rune(digit)):
					tick.Label = strings.TrimPrefix(scientific(strconv.FormatInt(digit, 10), exponent), "1×")
					if plain {
						tick.Label = label(digit, exponent, 0)
					}
					labelled++
				case stride > 5 || digit > 1 && (stride > 1 || last-first > 8):
					continue
				}
				ticks = append(ticks, tick)
				if stride > 5 {
					break
				}
			}
		}
		return ticks, labelled
	}
	if last-first <= 4 {
		ticks, labelled := ticksFor(1, "125")
		if labelled < 3 {
			return nil
		}
		if labelled <= 8 && t.fit(r, ticks) {
			return ticks
		}
	}
	var crowded []plot.Tick
	for _, stride := range []int{1, 2, 3, 4, 5, 10, 20, 50, 100, 200} {
		if (last-first)/stride > 24 {
			continue
		}
		ticks, labelled := ticksFor(stride, "1")
		if labelled < 2 {
			break
		}
		if crowded = ticks; t.fit(r, ticks) {
			break
		}
	}
	if crowded == nil {
		crowded, _ = ticksFor(1, "13")
	}
	return crowded
}

// fit reports whether neighbouring labels keep clear of each other.
func (t Ticker) fit(r Range, ticks []plot.Tick) bool {
	edge := vg.Length(math.Inf(-1))
	for _, tick := range ticks {
		if tick.IsMinor() {
			continue
		}
		centre, half := t.Length*vg.Length(t.Normalize(r.Min, r.Max, tick.Value)), t.Room(tick.Label)/2
		if centre-half < edge {
			return false
		}
		edge = centre + half
	}
	return true
}

// decimal returns the float64 nearest to whole × 10^exponent, or ±Inf.
func decimal(whole int64, exponent int) float64 {
	v, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", whole, exponent), 64)
	return v
}

// label writes whole × 10^exponent for an axis whose largest number is of the
// order 10^order.
func label(whole int64, exponent, order int) string {
	switch {
	case whole == 0:
		return "0"
	case whole < 0:
		return "−" + label(-whole, exponent, order)
	case order < -3 || order > 5:
		return scientific(label(whole, exponent-order, 0), order)
	}
	digits := strconv.FormatInt(whole, 10)
	if exponent >= 0 {
		return digits + strings.Repeat("0", exponent)
	}
	digits = strings.Repeat("0", max(0, 1-exponent-len(digits))) + digits
	return digits[:len(digits)+exponent] + "." + digits[len(digits)+exponent:]
}

func scientific(mantissa string, exponent int) string {
	return mantissa + "×10" + strings.Map(func(r rune) rune {
		return []rune("⁻⁰¹²³⁴⁵⁶⁷⁸⁹")[strings.IndexRune("-0123456789", r)]
	}, strconv.Itoa(exponent))
}

// Number writes v with at most the given significant digits, in the notation
// of the ticks.
func Number(v float64, digits int) string {
	s := strconv.FormatFloat(v, 'g', digits, 64)
	if mantissa, exponent, found := strings.Cut(s, "e"); found {
		power, _ := strconv.Atoi(exponent)
		if s = strings.TrimPrefix(scientific(mantissa, power), "1×"); 0 < power && power <= 5 {
			s = strconv.FormatFloat(v, 'f', 0, 64)
		}
	}
	return strings.Replace(s, "-", "−", 1)
}
