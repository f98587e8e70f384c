package data

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"example.com/kdvlab/kdv"
)

var awkwardLabels = []string{
	"", "m", "x", "t", "a:", "--", "CF, ARS(3,4,3)", `say "hi"`, "two\nlines", "# no comment", " padded ", "a;b\tc", "Gˡᵐ", "1.5", "NA", "'quoted'",
	"=1+1", "+cmd", "-2+3", "@SUM(A1)", "\t=1", " =1", "'=1", "＝1",
}

func TestCSVRoundTripsExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 6))
	path := filepath.Join(t.TempDir(), "table.csv")
	for range 300 {
		rows, sound := 1+random.IntN(6), random.IntN(3)
		var columns []Column
		for c := range 3 + random.IntN(3) {
			name := fmt.Sprint(pick(random, "a", "error L", "=b", "t = "), c)
			numbers, labels := make([]float64, rows), make([]string, rows)
			for i := range rows {
				numbers[i] = pick(random, math.Float64frombits(random.Uint64()), random.NormFloat64(), 1e-9, 1.234, 5e-324, 7, math.Copysign(0, -1), math.Inf(-1), math.NaN())
				labels[i] = pick(random, awkwardLabels...)
			}
			// The reader goes by the cells, so each column needs one that shows its kind.
			shown := random.IntN(rows)
			numbers[shown], labels[shown] = random.Float64(), "word"
			if c == sound || random.IntN(2) == 0 {
				columns = append(columns, Numbers(name, numbers...))
			} else {
				columns = append(columns, Labels(name, labels...))
			}
		}
		want := Table(columns...)
		must(0, WriteCSV(path, want))
		file := string(must(os.ReadFile(path)))
		got, err := ReadTable(path, AllowMissing())
		if err != nil || !slices.Equal(got.Names(), want.Names()) || !slices.Equal(got.Types(), want.Types()) || got.Nrow() != rows {
			t.Fatalf("%s\nread as %v, %v", file, got, err)
		}
		for i := range rows {
			for c := range columns {
				if a, b := got.Elem(i, c), want.Elem(i, c); exactText(a) != exactText(b) || !b.IsNA() && a.Val() != b.Val() {
					t.Fatalf("%s\nrow %d, column %d read as %v", file, i, c, a.Val())
				}
			}
		}
	}
}

func TestLabelsCannotBecomeFormulas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.csv")
	must(0, WriteCSV(path, Table(Labels("=name", awkwardLabels...), Numbers("n", slices.Repeat([]float64{-1e-9}, len(awkwardLabels))...))))
	records := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())
	if len(records) != 1+len(awkwardLabels) || records[1][1] != "-1e-9" {
		t.Fatalf("wrote %q", records)
	}
	for _, record := range records {
		if strings.IndexAny(strings.TrimSpace(record[0]), "=+-@＝") == 0 {
			t.Errorf("wrote %q", record[0])
		}
	}
}

func TestARunSavesAsCSV(t *testing.T) {
	run := solve(wave, kdv.Scheme{}, kdv.Settings{Cells: 77})
	path := filepath.Join(t.TempDir(), "run.CSV")
	must(0, Save(path, run))
	if text := string(must(os.ReadFile(path))); !strings.HasPrefix(text, "t,x,u\n0,") {
		t.Errorf("the file starts with %.20q", text)
	}
	wantColumns(t, must(ReadTable(path)), 154, map[string][]float64{"t": {1}, "x": run.X, "u": slices.Concat(run.U...)})
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := fileOf(t, "old")
	unchanged := func(when string) {
		if text := string(must(os.ReadFile(path))); text != "old" {
			t.Errorf("%s the file holds %.20q", when, text)
		}
	}
	err := writeFile(path, func(w io.Writer) error {
		must(w.Write(make([]byte, 1<<20)))
		unchanged("where a kill might come,")
		return syscall.ENOSPC
	})
	unchanged("after a full disk")
	if !errors.Is(err, syscall.ENOSPC) || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
		t.Errorf("the error is %v, or a temporary file is left", err)
	}
	must(0, os.Chmod(path, 0o444))
	wantError(t, WriteCSV(path, Table(Numbers("a"))), "read-only")
	wantError(t, WriteCSV(filepath.Join(t.TempDir(), "absent", "a.csv"), Table(Numbers("a"))), "create the folder")
}

func TestAWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need privileges, and there are no permission bits")
	}
	path := fileOf(t, "old")
	must(0, errors.Join(os.Chmod(path, 0o600), os.Symlink(path, path+".link")))
	must(0, WriteCSV(path+".link", Table(Numbers("a", 1))))
	if text, mode := string(must(os.ReadFile(path))), must(os.Stat(path)).Mode(); text != "a\n1\n" || mode != 0o600 {
		t.Errorf("the file holds %q with the mode %v", text, mode)
	}
}
