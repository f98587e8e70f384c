package notebooks

// Each returns a measurement of each of some runs, schemes or other items: a column for a table, or the
// values of which a claim takes the worst, as in slices.Max(Each(loss, runs...)).
func Each[T any](measure func(T) float64, items ...T) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = measure(item)
	}
	return values
}
