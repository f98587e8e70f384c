package cyclic

// A vector is a filter's state. As a struct it stays in registers, where an array would not.
type vector struct{ a, b, c float64 }

func (v vector) plus(w vector) vector   { return vector{v.a + w.a, v.b + w.b, v.c + w.c} }
func (v vector) dot(w vector) float64   { return v.a*w.a + v.b*w.b + v.c*w.c }
func (v vector) times(x float64) vector { return vector{v.a * x, v.b * x, v.c * x} }

// first keeps the parts that a filter of some order has.
func (v vector) first(order int) vector {
	switch order {
	case 1:
		return vector{a: v.a}
	case 2:
		return vector{a: v.a, b: v.b}
	}
	return v
}

func (v vector) cross(w vector) vector {
	return vector{v.b*w.c - v.c*w.b, v.c*w.a - v.a*w.c, v.a*w.b - v.b*w.a}
}

// A square is a 3×3 matrix, by columns.
type square [3]vector

var identity = square{{a: 1}, {b: 1}, {c: 1}}

func (m *square) apply(v vector) vector {
	return vector{
		m[0].a*v.a + m[1].a*v.b + m[2].a*v.c,
		m[0].b*v.a + m[1].b*v.b + m[2].b*v.c,
		m[0].c*v.a + m[1].c*v.b + m[2].c*v.c,
	}
}

func (m *square) after(n square) (product square) {
	for j, column := range n {
		v := m.apply(column)
		product[j] = vector{flushed(v.a), flushed(v.b), flushed(v.c)}
	}
	return product
}

// geometricSum returns 1 + m + m² + … = (1 − m)⁻¹.
func (m *square) geometricSum() square {
	var d square
	for i := range d {
		d[i] = identity[i].plus(m[i].times(-1))
	}
	x, y, z := d[1].cross(d[2]), d[2].cross(d[0]), d[0].cross(d[1])
	scale := 1 / d[0].dot(x)
	return square{vector{x.a, y.a, z.a}.times(scale), vector{x.b, y.b, z.b}.times(scale), vector{x.c, y.c, z.c}.times(scale)}
}

// A pair is the state of a filter of second order, and a pairMap a 2×2 matrix, by columns.
type (
	pair    struct{ a, b float64 }
	pairMap [2]pair
)

func (v pair) plus(w pair) pair { return pair{v.a + w.a, v.b + w.b} }

func (m *pairMap) apply(v pair) pair { return pair{m[0].a*v.a + m[1].a*v.b, m[0].b*v.a + m[1].b*v.b} }
