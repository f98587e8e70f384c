package sweep

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// maxTasks is within Slurm's default MaxArraySize. A longer sweep gives each task several runs.
const maxTasks = 1000

// waitVariable is the environment's form of sbatch's --wait.
const waitVariable = "SBATCH_WAIT"

func isWait(option string) bool { return option == "--wait" || option == "-W" }

func isArray(option string) bool {
	return strings.HasPrefix(option, "--array=") || strings.HasPrefix(option, "-a") && option != "-a"
}

// Submit hands the sweep to Slurm: a job array that solves, and a job that gathers the table after it.
// The arguments are those with which "kdvlab sweep" plans the same sweep again; the options are for sbatch.
// It reports whether they made it wait for the jobs.
func (s *Sweep) Submit(ctx context.Context, arguments, options []string) (waited bool, err error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return false, errors.New("--slurm needs sbatch, which is not on the PATH: run this on the cluster's login node, or leave the flag out")
	}
	logs, err := s.logOption()
	if err != nil {
		return false, err
	}
	script, err := s.scriptStart(arguments)
	if err != nil {
		return false, err
	}
	// Only the second job is waited for, so that it is in the queue whatever becomes of the tasks or of this process.
	_, waits := os.LookupEnv(waitVariable)
	waits = waits || slices.ContainsFunc(options, isWait)
	options = slices.DeleteFunc(slices.Clone(options), isWait)
	tasks := fmt.Sprintf("--array=0-%d", min(len(s.Runs), maxTasks)-1)
	array, err := s.sbatch(ctx, "solve", script+` --task="$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"`,
		slices.Concat([]string{tasks, logs + "solve-%A-%a.log"}, options))
	if err != nil {
		return false, err
	}
	options = slices.Concat([]string{logs + "gather-%j.log"}, slices.DeleteFunc(options, isArray), []string{"--dependency=afterany:" + array})
	if waits {
		options = append(options, "--wait")
		fmt.Fprintf(s.Log, "Waiting for the job array %s. If you stop waiting, the jobs go on.\n", array)
	}
	gather, err := s.sbatch(ctx, "gather", script+" --gather", options)
	if err != nil {
		return false, fmt.Errorf("%w\nThe job array %s is submitted: when it has ended, run this command with --gather in place of --slurm", err, array)
	}
	fmt.Fprintf(s.Log, "Submitted the job array %s, and job %s to gather the table. Their logs are in %s.\n", array, gather, s.Logs())
	if waits && ctx.Err() != nil {
		return false, errors.New("kdvlab has stopped waiting, but the jobs go on, and will gather the table when they end")
	}
	return waits, nil
}

// Logs returns the folder of the jobs' scripts and logs.
func (s *Sweep) Logs() string { return s.path("slurm") }

// logOption starts the option that names a log. Slurm reads the whole path as a pattern, folders included.
func (s *Sweep) logOption() (string, error) {
	folder, err := filepath.Abs(s.Logs())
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
	program, err := s.copyProgram()
	if err != nil {
		return "", fmt.Errorf("cannot copy kdvlab for the jobs to call: %w", err)
	}
	script := "#!/bin/sh\ncd " + quote(here) + " || exit\n" +
		`export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-1}"` + "\n" +
		"exec " + quote(asCommand(program)) + " sweep"
	for _, argument := range arguments {
		script += " \\\n  " + quote(argument)
	}
	return script + " \\\n ", nil
}

// copyProgram names the copy by its contents, so that jobs which are in the queue keep theirs.
func (s *Sweep) copyProgram() (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	code, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	name := fmt.Sprintf("slurm/kdvlab-%.6x", sha256.Sum256(code))
	if !s.has(name) {
		if err := workspace.WriteFile(s.path(name), code); err != nil {
			return "", err
		}
	}
	return s.path(name), os.Chmod(s.path(name), 0o755)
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
	cmd.Dir, cmd.Stderr = s.Logs(), s.Log
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(variable string) bool { return strings.HasPrefix(variable, waitVariable+"=") })
	output, err := cmd.Output()
	// An sbatch that waits exits with its job's status, so only the lack of a number means that it refused the job.
	if words := strings.Fields(string(output)); len(words) > 0 {
		job, _, _ := strings.Cut(words[len(words)-1], ";") // a cluster's name may follow
		if _, err := strconv.Atoi(job); err == nil {
			return job, nil
		}
	}
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): see its message above; --sbatch passes it options such as a partition or a time limit", err)
	}
	return "", errors.New("sbatch did not print a job's number: check the options given with --sbatch")
}
