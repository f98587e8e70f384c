package notebooks

// Each applies a measurement to each of some runs, schemes or other items, and returns the results. Use it to make
// a column of a table, or to find the worst case for a claim, as in slices.Max(Each(loss, runs...)).
func Each[T any](measure func(T) float64, items ...T) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = measure(item)
	}
	return values
}
