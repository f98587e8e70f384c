package kernel

func ifNegative(x, then, otherwise float64) float64 {
	if x < 0 {
		return then
	}
	return otherwise
}

func lesser(a, b float64) float64  { return min(a, b) }
func greater(a, b float64) float64 { return max(a, b) }
