package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"

	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

const runsFolder = "runs"

// Table returns the path of the gathered table.
func (s *Sweep) Table() string { return s.path("table.csv") }

func (s *Sweep) path(name string) string { return filepath.Join(s.Folder, filepath.FromSlash(name)) }

func (s *Sweep) has(name string) bool {
	_, err := os.Stat(s.path(name))
	return err == nil
}

// MakeFolder makes the folder ready for results.
func (s *Sweep) MakeFolder() (err error) {
	if s.has("table.csv") && !s.has(runsFolder) {
		return fmt.Errorf("%s is not a sweep's, and is left as it is: move it, or choose another folder", s.Table())
	}
	if err := os.MkdirAll(s.path(runsFolder), 0o777); err != nil {
		return fmt.Errorf("cannot make the sweep's folder: %w", err)
	}
	if s.program, err = os.Executable(); err == nil {
		s.programDigest, err = Digest(s.program)
	}
	if err != nil {
		return fmt.Errorf("cannot read kdvlab itself, which tells its results from those of another version: %w", err)
	}
	return nil
}

// Digest returns a name for a file's contents.
func Digest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	h := sha256.New()
	_, err = io.Copy(h, file)
	return hex.EncodeToString(h.Sum(nil)), err
}

// A result is what the table needs of a run that has ended.
type result struct {
	Summary *Summary `json:"summary,omitempty"`
	Failure string   `json:"failure,omitempty"`
	// Limits are those under which the run failed. Under others it is tried again.
	Limits string `json:"limits,omitempty"`
}

// stem is the name of a run's files within the folder, without their extensions.
func (s *Sweep) stem(run Run) string {
	key := sha256.Sum256([]byte(s.programDigest + run.Inputs))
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
		r.Summary = new(Summarise(solution))
	}
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return workspace.WriteFile(stem+".json", text)
}
