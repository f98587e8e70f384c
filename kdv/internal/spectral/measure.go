package spectral

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/survey"
)

// Measure returns the invariants, and finds the highest and the lowest cell.
func (e *Engine) Measure() survey.Measures {
	var m survey.Measures
	if u := e.cells(); e.edges == nil {
		m = e.invariants()
		m.Highest, m.Lowest = extremes(u)
	} else {
		k := formula.Constants{Alpha: e.Alpha, Beta: e.Beta, Cubic: e.Cubic, Dispersion: e.Delta / (e.Dx * e.Dx), Slope: e.Gamma / (e.Dx * e.Dx), Mean: e.Mean}
		m = survey.MeasureLine(&k, e.Dx, e.inDomain(u))
		m.Highest, m.Lowest = m.Highest+e.Layers[0].Cells, m.Lowest+e.Layers[0].Cells
	}
	l := e.state().ledger
	m.Gained = [3]float64{e.Dx * l.crossed[0], e.Dx * l.crossed[1], e.Dx * l.sourced}
	return m
}

func extremes(u []float64) (highest, lowest int) {
	high, low := u[0], u[0]
	for i, v := range u {
		if v > high {
			high, highest = v, i
		} else if v < low {
			low, lowest = v, i
		}
	}
	return highest, lowest
}

// invariants sums over the modes, by Parseval's theorem. I₁ʰ and I₂ʰ are those of (4.1), for the cell averages.
// I₃ is exact for the series: its density is expanded about the mean, and its powers of w are those of a product.
func (e *Engine) invariants() survey.Measures {
	flux := e.product.Coefficients
	e.product.Coefficients = [2]float64{e.steepening() / 3, e.Cubic / 6}
	e.raise(e.now)
	e.product.Coefficients = flux
	z, powers := e.wave()[:e.moving], e.more[:e.moving]
	e.product.Modes(powers)

	var energy, squares, slopes, higher, bySymbol float64
	// The small terms come first, for the sake of round-off.
	for j := len(z) - 1; j > 0; j-- {
		k, p, averaging := e.wavenumber(j), power(z[j]), e.averaging[j]*e.averaging[j]
		energy += p * averaging * (1 + e.Gamma*k*k*averaging)
		squares, slopes, higher = squares+p, slopes+k*k*p, higher+dot(z[j], powers[j])
	}
	length, offset, sawtooth, m := e.Dx*float64(e.n), real(z[0]), e.state().sawtooth, e.Mean
	energy, mean := energy/2+sawtooth*sawtooth*(1+4*e.Gamma/(e.Dx*e.Dx)), m+offset
	higher = (higher + offset*real(powers[0])) * e.squareFactor(e.steepening()/3) / float64(e.product.Points())
	if z[0] = complex(mean, 0); e.Symbol != nil {
		for j, mode := range z {
			speed, _ := e.Symbol(e.wavenumber(j))
			bySymbol += speed * power(mode) / float64(min(j+1, 2))
		}
	}
	ofMean := m*m*(e.Alpha+m*(e.Beta/3+e.Cubic*m/6)) + 2*offset*m*(e.Alpha+m*(e.Beta/2+e.Cubic*m/3))
	return survey.Measures{
		I1: length * mean, I2: length * (mean*mean + energy), WaveI2: length * (offset*offset + energy),
		I3: length * (ofMean + e.speed()*(offset*offset+squares/2) + higher - e.Delta*slopes/2 + bySymbol),
	}
}
