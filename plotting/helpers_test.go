package plotting

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	mScheme = kdv.Scheme{Flux: kdv.Average}
	uno2    = kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.UNO2}

	// lapping goes one and a half times round its domain, and ends on the seam.
	lapping = kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
		Domain:   kdv.Domain{Min: -40, Max: 40},
		Initial:  kdv.Solitary{Speed: 1.5},
		Until:    80,
	}
)

func solve(t *testing.T, problem kdv.Problem, scheme kdv.Scheme, settings kdv.Settings) *kdv.Solution {
	t.Helper()
	run, err := kdv.Solve(context.Background(), problem, scheme, settings)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func lap(t *testing.T, scheme kdv.Scheme) *kdv.Solution {
	t.Helper()
	return solve(t, lapping, scheme, kdv.Settings{Dx: 0.2, Snapshots: 16, Gauges: []float64{10, 20}})
}

// made returns a run on [−40, 40] with u(x, t) at t = 0, 1, 2, and so on.
func made(scheme kdv.Scheme, cells, snapshots int, u func(x, t float64) float64) *kdv.Solution {
	run := &kdv.Solution{Problem: lapping, Scheme: scheme, X: make([]float64, cells)}
	for k := range snapshots {
		run.T, run.U = append(run.T, float64(k)), append(run.U, make([]float64, cells))
		for i := range run.X {
			run.X[i] = -40 + 80*(float64(i)+0.5)/float64(cells)
			run.U[k][i] = u(run.X[i], float64(k))
		}
	}
	return run
}

func chirp(x, t float64) float64 { return (2 + math.Sin(x/3+t)) * math.Sin(20*x*x+t) }

func scenesOf(t *testing.T, f Figure) []scene {
	t.Helper()
	scenes, err := f.scenes()
	if err != nil {
		t.Fatal(err)
	}
	return scenes
}

func pageOf(t *testing.T, f Figure) page {
	t.Helper()
	pg, err := f.layOut(scenesOf(t, f), printGrain)
	if err != nil {
		t.Fatal(err)
	}
	return pg
}

func labelsOf(l legend) (labels []string) {
	for _, entry := range l {
		labels = append(labels, entry.label)
	}
	return labels
}

// textOf checks that the figure's SVG is well formed, with sane numbers, and
// returns the text that it shows.
func textOf(t *testing.T, f Figure) string {
	t.Helper()
	svg, _, err := f.svg()
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	inText := false
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			inText = token.Name.Local == "text"
			for _, a := range token.Attr {
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "9223372036")) {
					t.Fatalf("%s has %s=%q", token.Name.Local, a.Name.Local, a.Value)
				}
			}
		case xml.EndElement:
			inText = false
		case xml.CharData:
			if inText {
				text.Write(token)
			}
		}
	}
}

func wantText(t *testing.T, f Figure, wanted ...string) {
	t.Helper()
	text := textOf(t, f)
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%v shows %q, without %q", f, text, want)
		}
	}
}

func canvasAt(r vg.Rectangle) draw.Canvas { return draw.Canvas{Rectangle: r} }
