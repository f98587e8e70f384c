package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"golang.org/x/mod/modfile"

	"example.com/kdvlab"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
	"example.com/kdvlab/kdv"
)

func init() {
	root.AddCommand(versionCommand())
	root.Version = version()
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the versions of kdvlab and its libraries, and the processor's name",
		Example: "  kdvlab version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, fact := range facts() {
				fmt.Fprintf(table, "%s\t%s\n", fact.Name, fact.Value)
			}
			return table.Flush()
		},
	}
}

// version is what Go derived from the repository's tag or commit, if it could.
func version() string {
	if build, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(build.Main.Version, "v") {
		return build.Main.Version
	}
	return "development version"
}

// facts are what someone needs to know to repeat a run.
func facts() []page.Fact {
	facts := []page.Fact{{Name: "kdvlab", Value: version()}}
	if here, err := workspace.Find("."); err == nil {
		if revision := here.Revision(); revision != "" {
			facts = append(facts, page.Fact{Name: "Checkout", Value: revision})
		}
	}
	facts = append(facts, page.Fact{Name: "Go", Value: runtime.Version()})
	pinned := pinnedVersions()
	for _, part := range []struct{ name, module string }{
		{"GoNB", "github.com/janpfeifer/gonb"},
		{"gota", "github.com/go-gota/gota"},
		{"gonum", "gonum.org/v1/gonum"},
		{"gonum/plot", "gonum.org/v1/plot"},
	} {
		facts = append(facts, page.Fact{Name: part.name, Value: pinned[part.module]})
	}
	return append(facts,
		page.Fact{Name: "System", Value: runtime.GOOS + "/" + runtime.GOARCH},
		page.Fact{Name: "Processor", Value: processor()},
		page.Fact{Name: "Vector kernels", Value: kdv.Kernels()[0]},
		page.Fact{Name: "Cores", Value: fmt.Sprint(runtime.GOMAXPROCS(0))},
	)
}

// pinnedVersions reads go.mod, since the kernel is not linked into this program.
func pinnedVersions() map[string]string {
	versions := map[string]string{}
	contents, _ := kdvlab.Files.ReadFile("go.mod")
	if module, err := modfile.ParseLax("go.mod", contents, nil); err == nil {
		for _, required := range module.Require {
			versions[required.Mod.Path] = required.Mod.Version
		}
	}
	return versions
}

func processor() string {
	switch runtime.GOOS {
	case "darwin":
		if name, err := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output(); err == nil {
			return strings.TrimSpace(string(name))
		}
	case "windows":
		if name := os.Getenv("PROCESSOR_IDENTIFIER"); name != "" {
			return name
		}
	default:
		info, _ := os.ReadFile("/proc/cpuinfo")
		for line := range strings.Lines(string(info)) {
			if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
				return strings.TrimSpace(name)
			}
		}
	}
	return runtime.GOARCH
}
