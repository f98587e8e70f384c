package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/kdvlab/kdv"
)

func init() { root.AddCommand(formulasCommand()) }

const formulaGuide = `A formula is arithmetic written as on paper, such as  a = 2; a*exp(-x^2).  In a shell, put it in single quotes.

  flag                        what the formula gives, and its variables
  --formula FORMULA           the initial state, in x
  --left, --right FORMULA     the value of u at that end of the domain, in t
  --forcing FORMULA           the source term, in x and t
  --phase-speed FORMULA       a further phase speed, in the wavenumber k
  --decay FORMULA             a further decay rate, in the wavenumber k
  --limiter NAME=FORMULA      a slope limiter, in r = (U[i] - U[i-1])/(U[i+1] - U[i])
  --flux NAME=FORMULA         a numerical flux, in left and right, the values on the two sides of a face;
                              it may also use alpha, beta, mu, the flux F(u) and its derivative speed(u)
  --recon NAME=FORMULA        the value at the right face of the cell u[0], in the cell averages
                              u[-4] to u[4]; it may also use eps, the small number in the WENO weights

  operators   + - * / ^   < <= > >= == !=   and or
  constant    pi
  functions   if(condition, then, otherwise), min, max, abs, sign, copysign, floor, sqrt, exp, log, erf,
              sin, cos, tan, sinh, cosh, tanh, their inverses (asin and so on), and sech

Statements such as  b = a*x;  and  f(a, b) = a - b;  define names, and the last statement is the result.
A name that a formula defines as a number, or leaves undefined, is a parameter: --param NAME=VALUE sets it.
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
		Short: "Describe the formula language, or print a limiter or reconstruction to copy",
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
