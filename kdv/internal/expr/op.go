package expr

import "math"

// An Op is an operation.
type Op uint8

// The operations. A comparison gives 1 or 0, and any value but 0 counts as true. Those after Floor
// are the functions in the table below, which have no names here.
const (
	Number Op = iota
	Variable
	Add
	Sub
	Mul
	Div
	Pow
	Neg
	Less
	LessEqual
	Equal
	NotEqual
	And
	Or
	If
	Min
	Max
	Abs
	Sign
	Sqrt
	CopySign
	Floor
)

// operations gives each Op its symbol or name. From If on, a formula calls them by that name.
var operations = []struct {
	name  string
	arity int
	of    func(float64) float64
}{
	Number: {}, Variable: {},
	Add: {"+", 2, nil}, Sub: {"-", 2, nil}, Mul: {"*", 2, nil}, Div: {"/", 2, nil}, Pow: {"^", 2, nil}, Neg: {"-", 1, nil},
	Less: {"<", 2, nil}, LessEqual: {"<=", 2, nil}, Equal: {"==", 2, nil}, NotEqual: {"!=", 2, nil},
	And: {"and", 2, nil}, Or: {"or", 2, nil}, If: {"if", 3, nil}, Min: {"min", 2, nil}, Max: {"max", 2, nil},
	Abs: {"abs", 1, math.Abs}, Sign: {"sign", 1, sign}, Sqrt: {"sqrt", 1, math.Sqrt}, CopySign: {"copysign", 2, nil},
	Floor: {"floor", 1, math.Floor}, {"exp", 1, exp}, {"log", 1, log}, {"erf", 1, math.Erf},
	{"sin", 1, math.Sin}, {"cos", 1, math.Cos}, {"tan", 1, math.Tan},
	{"asin", 1, math.Asin}, {"acos", 1, math.Acos}, {"atan", 1, math.Atan},
	{"sinh", 1, math.Sinh}, {"cosh", 1, math.Cosh}, {"tanh", 1, math.Tanh},
	{"sech", 1, func(x float64) float64 { return 1 / math.Cosh(x) }},
	{"asinh", 1, math.Asinh}, {"acosh", 1, math.Acosh}, {"atanh", 1, math.Atanh},
}

func (o Op) String() string { return operations[o].name }

// Arity returns the number of arguments.
func (o Op) Arity() int { return operations[o].arity }

// Apply computes the operation, and ignores the arguments beyond its arity.
func (o Op) Apply(a, b, c float64) float64 {
	switch o {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Pow:
		return math.Pow(a, b)
	case Neg:
		return -a
	case Less:
		return truth(a < b)
	case LessEqual:
		return truth(a <= b)
	case Equal:
		return truth(a == b)
	case NotEqual:
		return truth(a != b)
	case And:
		return truth(a != 0 && b != 0)
	case Or:
		return truth(a != 0 || b != 0)
	case If:
		if a != 0 {
			return b
		}
		return c
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case CopySign:
		return math.Copysign(a, b)
	}
	return operations[o].of(a)
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// sign keeps a zero and a NaN as they are.
func sign(x float64) float64 {
	if x > 0 || x < 0 {
		return math.Copysign(1, x)
	}
	return x
}

// builtIn finds a function by its name.
func builtIn(name string) (Op, bool) {
	for o := If; int(o) < len(operations); o++ {
		if o.String() == name {
			return o, true
		}
	}
	return 0, false
}

// exp and log mend package math's assembly for x86, which overflows from 709.44 on and misreads subnormal numbers.
func exp(x float64) float64 {
	if x > 709 {
		half := math.Exp(x / 2)
		return half * half
	}
	return math.Exp(x)
}

func log(x float64) float64 {
	if 0 < x && x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}
