package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"sync"

	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

const runsFolder = "runs"

func (s *Sweep) path(name string) string { return filepath.Join(s.Folder, filepath.FromSlash(name)) }

func (s *Sweep) has(name string) bool {
	_, err := os.Stat(s.path(name))
	return err == nil
}

// MakeFolder makes the folder ready for results.
func (s *Sweep) MakeFolder() error {
	if s.has(mainTable) && !s.has(runsFolder) {
		return fmt.Errorf("%s was not written by a sweep, and is left as it is: move it, or choose another folder", s.path(mainTable))
	}
	if err := os.MkdirAll(s.path(runsFolder), 0o777); err != nil {
		return fmt.Errorf("cannot make the sweep's folder: %w", err)
	}
	return nil
}

// A result is what the table needs of a run that has ended.
type result struct {
	// Summary is kept by key, so that one which a later build adds is blank, not 0.
	Summary map[string]json.RawMessage `json:"summary,omitempty"`
	Failure string                     `json:"failure,omitempty"`
	// Limits are those under which the run failed. Under others it is tried again.
	Limits string `json:"limits,omitempty"`
}

// solverBuild is the key of one fixed job, and so changes only with the solver's source code and its compiler.
// The job names the kernel that every processor has, since the nodes of a cluster share their results.
var solverBuild = sync.OnceValue(func() string {
	key, _ := kdv.Job{
		Problem:  kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 16}, Initial: make(kdv.Values, 16), Until: 1},
		Scheme:   kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3},
		Settings: kdv.Settings{Dt: 0.5, Kernel: "go"},
	}.Key()
	return key
})

// stem is the name of a run's files within the folder, without their extensions.
func (s *Sweep) stem(run Run) string {
	key := sha256.Sum256([]byte(solverBuild() + run.Inputs))
	return path.Join(runsFolder, hex.EncodeToString(key[:12]))
}

// recall counts a damaged result as none.
func (s *Sweep) recall(run Run) (result, bool) {
	var r result
	text, err := os.ReadFile(s.path(s.stem(run) + ".json"))
	if err != nil || json.Unmarshal(text, &r) != nil || r.Summary == nil && (r.Failure == "" || r.Limits != run.Limits) {
		return result{}, false
	}
	return r, true
}

// remember writes the result last, since that is what marks the run as ended.
func (s *Sweep) remember(run Run, solution *kdv.Solution, failure error) error {
	if earlier, _ := s.recall(run); failure != nil && earlier.Summary != nil {
		return nil // another process, with higher limits, has finished it meanwhile
	}
	stem := s.path(s.stem(run))
	if solution != nil && len(solution.T) > 0 {
		if err := data.Save(stem+".npz", solution); err != nil {
			return err
		}
	}
	var r result
	if failure != nil {
		r.Failure, r.Limits = failure.Error(), run.Limits
	} else {
		summary, err := json.Marshal(Summarise(solution))
		if err == nil {
			err = json.Unmarshal(summary, &r.Summary)
		}
		if err != nil {
			return err
		}
	}
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return workspace.WriteFile(stem+".json", text)
}
