package kernel

import "runtime"

// The plain Go passes choose between values with these.

// nativeMinMax tells whether Go's min and max are one instruction each. Elsewhere their care for NaN
// makes them slower than a branch.
const nativeMinMax = runtime.GOARCH == "arm64"

func lesser(a, b float64) float64 {
	if nativeMinMax {
		return min(a, b)
	}
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if nativeMinMax {
		return max(a, b)
	}
	if a > b {
		return a
	}
	return b
}

func ifNegative(x, then, otherwise float64) float64 {
	if x < 0 {
		return then
	}
	return otherwise
}
