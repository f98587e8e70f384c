package sweep

import (
	"math"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestDigestTellsValuesApart(t *testing.T) {
	values := func() []any {
		u := []float64{1, 2, 3}
		return []any{
			kdv.Values(u), kdv.Values(u[:2]), kdv.Values{1, 2, math.Nextafter(3, 4)},
			kdv.Profile{X: u[:1], U: u[1:]}, kdv.Profile{X: u[:2], U: u[2:]},
			kdv.Sum{kdv.Solitary{Speed: 2}}, kdv.Solitons{{Speed: 2}}, kdv.Solitary{Speed: 2}, kdv.Solitary{Centre: 2},
			kdv.Scheme{}, kdv.Scheme{Flux: kdv.Average}, kdv.Scheme{Dispersive: kdv.DispersiveMean}, kdv.Scheme{Relax: true},
			&kdv.Solution{Steps: 1}, &kdv.Solution{Steps: 2}, &kdv.Solution{Label: "2"}, [2]int{1, 2}, [2]int{2, 1},
		}
	}
	var shared Digester
	seen, copies := map[string]int{}, values()
	for i, value := range values() {
		digest, err := shared.Digest(value)
		if again, _ := new(Digester).Digest(copies[i]); err != nil || again != digest {
			t.Errorf("%v has the digest %s and its copy %s: %v", value, digest, again, err)
		}
		if k, taken := seen[digest]; taken {
			t.Errorf("%#v and %#v have the same digest", copies[k], value)
		}
		seen[digest] = i
	}
	if _, err := shared.Digest(kdv.Problem{Initial: kdv.Func(math.Sin)}); err == nil || !strings.Contains(err.Error(), "Initial") {
		t.Errorf("a function gave the error %v", err)
	}
}

// Without a key, a sweep would go on using the results of an older solver.
func TestTheSolversBuildHasAKey(t *testing.T) {
	if solverBuild() == "" {
		t.Error("the job that stands for the build is refused")
	}
}
