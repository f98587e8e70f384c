package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/kdvlab/kdv"
)

func init() { root.AddCommand(formulasCommand()) }

const formulaGuide = `A formula reads as on paper, as in  a = 2; a*exp(-x^2).  Put it in single quotes.

  flag                       its variables
  --formula FORMULA          x
  --limiter NAME=FORMULA     r, the difference behind a cell over the difference ahead
  --flux NAME=FORMULA        left and right of a face; alpha, beta, F(u) and speed(u)
  --recon NAME=FORMULA       the cells u[-4] to u[4], and eps; it gives the right face of u[0]
  --param NAME=VALUE         sets a name that a formula defines as a number, or leaves undefined

It has + - * / ^, comparisons with and and or, if(condition, then, otherwise), pi, min, max, abs, sign,
copysign, floor, sqrt, exp, log, erf, and the circular and hyperbolic functions with sech. Statements
such as  b = a*x;  and  f(a, b) = a - b;  define names, and the last statement is the result.
`

var shippedFormulas = []struct {
	flag, word string
	text       kdv.Formula
}{
	{"limiter", "superbee", kdv.Superbee.Formula()}, {"limiter", "koren", kdv.Koren.Formula()},
	{"recon", "wenoz", kdv.WENOZ.Formula()}, {"recon", "weno7", kdv.WENO7.Formula()},
}

func formulasCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "formulas [NAME]",
		Short: "Describe formulas, and print those of the parts that are written as one",
		Long:  formulaGuide,
		Example: `  # Copy WENO-Z, change it, and use it
  kdvlab formulas wenoz >mine.txt
  kdvlab solve ... --recon "mine=$(cat mine.txt)"`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			text := formulaGuide
			var words []string
			for _, s := range shippedFormulas {
				if len(args) > 0 && strings.EqualFold(args[0], s.word) {
					_, err := fmt.Fprintln(cmd.OutOrStdout(), s.text)
					return err
				}
				words = append(words, s.word)
				text += fmt.Sprintf("\n--%s %s is\n\n  %s\n", s.flag, s.word, strings.ReplaceAll(string(s.text), "\n", "\n  "))
			}
			if len(args) > 0 {
				return fmt.Errorf("no part named %q is written as a formula: choose one of %s", args[0], strings.Join(words, ", "))
			}
			_, err := fmt.Fprint(cmd.OutOrStdout(), text)
			return err
		},
	}
}
