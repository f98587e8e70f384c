package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// maxTasks is within Slurm's default MaxArraySize. A longer sweep gives each task several runs.
const maxTasks = 1000

// Submit hands the sweep to Slurm: a job array that solves, and a job that gathers the table after it.
// The arguments are those with which "kdvlab sweep" plans the same sweep again; the options are for sbatch.
func (s *Sweep) Submit(ctx context.Context, arguments, options []string) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH: run this on the cluster's login node, or leave the flag out")
	}
	logs, err := s.logOption()
	if err != nil {
		return err
	}
	script, err := s.scriptStart(arguments)
	if err != nil {
		return err
	}
	tasks := fmt.Sprintf("--array=0-%d", min(len(s.Runs), maxTasks)-1)
	array, err := s.sbatch(ctx, "solve", script+` --task="$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"`,
		slices.Concat([]string{tasks, logs + "solve-%A-%a.log"}, options))
	if err != nil {
		return err
	}
	options = slices.DeleteFunc(slices.Clone(options), func(o string) bool { return strings.HasPrefix(o, "--array=") })
	gather, err := s.sbatch(ctx, "gather", script+" --gather",
		slices.Concat([]string{logs + "gather-%j.log"}, options, []string{"--dependency=afterany:" + array}))
	if err != nil {
		return fmt.Errorf("%w\nThe job array %s is submitted: when it has ended, run this command with --gather in place of --slurm", err, array)
	}
	fmt.Fprintf(s.Log, "Submitted the job array %s, and job %s to gather the table. Their logs are in %s.\n", array, gather, s.path("slurm"))
	return nil
}

// logOption starts the option that names a log. Slurm reads the whole path as a pattern, folders included.
func (s *Sweep) logOption() (string, error) {
	folder, err := filepath.Abs(s.path("slurm"))
	if err == nil && strings.Contains(folder, `\`) {
		err = fmt.Errorf("the path %s has a backslash, which Slurm cannot write its logs to: choose another folder", folder)
	}
	return "--output=" + strings.ReplaceAll(folder, "%", "%%") + "/", err
}

// scriptStart returns a script that ends in the sweep's command line, open for one more flag.
// It calls a copy of this program, which may be rebuilt, or removed by "go run", while the jobs wait.
func (s *Sweep) scriptStart(arguments []string) (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	program := "slurm/kdvlab-" + s.programDigest[:12]
	if !s.has(program) {
		code, err := os.ReadFile(s.program)
		if err == nil {
			err = workspace.WriteFile(s.path(program), code)
		}
		if err != nil {
			return "", err
		}
	}
	if err := os.Chmod(s.path(program), 0o755); err != nil {
		return "", err
	}
	script := "#!/bin/sh\ncd " + quote(here) + " || exit\n" +
		`export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-1}"` + "\n" +
		"exec " + quote(asCommand(s.path(program))) + " sweep"
	for _, argument := range arguments {
		script += " \\\n  " + quote(argument)
	}
	return script + " \\\n ", nil
}

// asCommand keeps a relative path from being taken for an option of exec.
func asCommand(path string) string {
	if strings.HasPrefix(path, "-") {
		return "./" + path
	}
	return path
}

// quote makes text one word to the shell, whatever is in it.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// sbatch submits a script from the folder in which it is kept, and returns the job's number.
func (s *Sweep) sbatch(ctx context.Context, name, script string, options []string) (string, error) {
	if err := workspace.WriteFile(s.path("slurm/"+name+".sh"), []byte(script+"\n")); err != nil {
		return "", err
	}
	arguments := slices.Concat([]string{"--parsable", "--ignore-pbs", "--job-name=kdvlab-" + name}, options, []string{name + ".sh"})
	cmd := exec.CommandContext(ctx, "sbatch", arguments...)
	cmd.Dir, cmd.Stderr = s.path("slurm"), s.Log
	output, err := cmd.Output()
	words := strings.Fields(string(output))
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): see its message above; --sbatch passes it options such as a partition or a time limit", err)
	}
	if len(words) == 0 {
		return "", errors.New("sbatch named no job: check the options given with --sbatch")
	}
	job, _, _ := strings.Cut(words[len(words)-1], ";") // a cluster's name may follow
	return job, nil
}
