package main

import "math"

// dft gives out(k, Σⱼ in(j)·exp(sign·2πi·jk/n)) for each k below n. It asks for an input just before it is
// needed and hands a result on at once, so that few values wait in registers. All inputs are read before the first result.
func (c *codelet) dft(n, sign int, in func(j int) number, out func(k int, z number)) {
	p := 2
	for n%p != 0 {
		p++
	}
	if p == n {
		c.primeDFT(n, sign, in, out)
		return
	}
	// This is Cooley and Tukey's step. If p and q have no common factor, Good and Thomas's numbering needs no twiddles.
	q := n / p
	coprime := q%p != 0
	parts := make([][]number, q)
	for a := range p {
		c.dft(q, sign, func(b int) number {
			if coprime {
				return in((a*q + b*p) % n)
			}
			return in(a + b*p)
		}, func(k int, z number) { parts[k] = append(parts[k], z) })
	}
	for low, part := range parts {
		c.dft(p, sign, func(a int) number {
			if coprime {
				return part[a]
			}
			sine, cosine := root(sign*a*low, n)
			return c.plus(part[a].times(cosine), part[a].timesI().times(sine))
		}, func(high int, z number) {
			k := low + q*high
			for coprime && k%p != high {
				k = (k + q) % n
			}
			out(k, z)
		})
	}
}

// primeDFT pairs input j with n − j: their sum meets the cosines, and their difference the sines.
func (c *codelet) primeDFT(n, sign int, in func(j int) number, out func(k int, z number)) {
	first := in(0)
	if n == 2 {
		second := in(1)
		sum, difference := c.plus(first, second), c.minus(first, second)
		out(0, sum)
		out(1, difference)
		return
	}
	var sums, differences []number
	total := first
	for j := 1; 2*j < n; j++ {
		z, w := in(j), in(n-j)
		sums, differences = append(sums, c.plus(z, w)), append(differences, c.minus(z, w))
		total = c.plus(total, sums[j-1])
	}
	out(0, total)
	for k := 1; 2*k < n; k++ {
		even, odd := first, number{}
		for j := range sums {
			sine, cosine := root(sign*(j+1)*k, n)
			even, odd = c.plus(even, sums[j].times(cosine)), c.plus(odd, differences[j].timesI().times(sine))
		}
		out(k, c.plus(even, odd))
		out(n-k, c.minus(even, odd))
	}
}

// root returns the sine and the cosine of 2πj/n. They come from the first eighth of the circle, where they are
// most accurate, so that mirror images agree to the last bit.
func root(j, n int) (sine, cosine float64) {
	switch j = (j%n + n) % n; {
	case 2*j > n:
		sine, cosine = root(n-j, n)
		return -sine, cosine
	case 4*j > n:
		sine, cosine = root(n-2*j, 2*n)
		return sine, -cosine
	case 8*j > n:
		cosine, sine = root(n-4*j, 4*n)
		return sine, cosine
	case 8*j == n:
		return math.Sqrt2 / 2, math.Sqrt2 / 2
	case 12*j == n:
		return 0.5, math.Sqrt(3) / 2
	}
	return math.Sincos(2 * math.Pi * float64(j) / float64(n))
}

// values returns the n numbers Re Σₖ zₖ·exp(2πi·jk/n), for the k up to n/2 whose zₖ a row holds.
func (c *codelet) values(n int, row []term, each func(term) term) []term {
	values := make([]term, n)
	c.dft(n, 1, func(k int) number {
		switch {
		case 2*k%n == 0:
			return realNumber(row[k])
		case 2*k < n:
			return number{row[k], row[modes+k]}.times(0.5)
		}
		return number{row[n-k], row[modes+n-k]}.conjugate().times(0.5)
	}, func(j int, z number) { values[j] = each(z.re) })
	return values
}

// spectrum returns the row of the sums Σⱼ values[j]·exp(−2πi·jk/n), for k up to n/2.
func (c *codelet) spectrum(values []term) []term {
	row := make([]term, width)
	c.dft(len(values), -1, func(j int) number { return realNumber(values[j]) }, func(k int, z number) {
		if 2*k <= len(values) {
			row[k], row[modes+k] = z.re, z.im
		}
	})
	return row
}
