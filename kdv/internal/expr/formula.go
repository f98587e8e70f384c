// Package expr reads formulas that users write as text, such as "a = 2; a*exp(-x^2)", and evaluates them.
//
// A [Language] names the variables. Parsing gives a [Formula]: a list of arithmetic operations with no
// loop and no effect, so that it always ends and can do nothing but compute. Package vector runs one over
// whole vectors. docs/formulas.md describes the grammar.
package expr

import "slices"

// A Ref is the place of a node in its list.
type Ref int32

// A Node is one operation on the values of earlier nodes.
type Node struct {
	Op    Op
	Args  [3]Ref  // the first Op.Arity() of them
	Value float64 // of a Number
	Index int     // of a Variable
}

// Operands returns the arguments that the node has.
func (n *Node) Operands() []Ref { return n.Args[:n.Op.Arity()] }

// A Formula computes one or more results from its variables. It never changes, so goroutines may share it.
type Formula struct {
	Nodes   []Node
	Results []Ref

	written *written // nil for one that a Graph has put together
}

// Reads tells whether any result depends on a variable.
func (f *Formula) Reads(variable int) bool {
	return slices.Contains(f.Nodes, Node{Op: Variable, Index: variable})
}

// At returns the first result for given values of all the variables, in the order of their declaration.
func (f *Formula) At(variables ...float64) float64 {
	var result [1]float64
	f.Eval(result[:], variables)
	return result[0]
}

// Eval computes as many results as there is room for.
func (f *Formula) Eval(results, variables []float64) {
	var values []float64
	switch n := len(f.Nodes); { // a constant size keeps them on the stack
	case n <= 32:
		values = make([]float64, 32)
	case n <= 512:
		values = make([]float64, 512)
	default:
		values = make([]float64, n)
	}
	evaluate(f.Nodes, variables, values)
	for i := range results {
		results[i] = values[f.Results[i]]
	}
}

func evaluate(nodes []Node, variables, values []float64) {
	for i := range nodes {
		switch n := &nodes[i]; n.Op {
		case Number:
			values[i] = n.Value
		case Variable:
			values[i] = variables[n.Index]
		default:
			values[i] = n.Op.Apply(values[n.Args[0]], values[n.Args[1]], values[n.Args[2]])
		}
	}
}
