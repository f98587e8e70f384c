package data

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/series"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/kdvlab/data/internal/delimited"
	"example.com/kdvlab/kdv"
)

func fileOf(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file.txt")
	must(0, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func parseProfile(text string) (kdv.Profile, error) {
	table, err := delimited.Parse(text, 0)
	if err != nil {
		return kdv.Profile{}, err
	}
	x, u, err := table.Samples(delimited.Space, delimited.Choice{})
	return kdv.Profile{X: x, U: u}, err
}

// Each of these holds the same three samples.
var sameProfile = map[string]string{
	"clean":                 "x,u\n-1.5,0.25\n0,1\n2.5,-0.0015\n",
	"no header":             "-1.5,0.25\n0,1\n2.5,-0.0015",
	"byte-order mark":       "\ufeffu,x\n0.25,-1.5\n1,0\n-0.0015,2.5\n",
	"semicolons":            "x;u\r\n-1,5;0,25\r\n0;1\r\n2,5;-0,0015\r\n",
	"declared separator":    "sep=;\nx;u\n-1,5;0,25\n0;1\n2,5;-1,5E-03\n",
	"quoted decimal commas": "x,u\n\"-1,5\",\"0,25\"\n0,1\n\"2,5\",\"-0,0015\"\n",
	"spaces and commas":     "-1,5 0,25\n0 1\n2,5 -0,0015\n",
	"padded":                " x , u \n -1.5 , 0.25\n 0 ,\t1\n 2.5 , -0.0015 \n",
	"aligning tabs":         "x\t\tu\n-1.5\t0.25\n0\t\t1\n2.5\t-0.0015\n",
	"old Mac":               "x\tu\r-1.5\t0.25\r0\t1\r2.5\t-0.0015\r\x1a",
	"Fortran":               "3\n -1.5D+00  2.5d-01\n  0.D0  +1.\n  .25E+001 -1.5D-03\n",
	"Unicode minus":         "−1.5,0.25\n0,1\n2.5,−1.5e−3\n",
	"comments":              "% a\n// b\n! c\n# u x\n0.25 -1.5 # left\n# 7 7\n1 0\n\n-0.0015 2.5\n# end",
	"titles":                "Flume 2, run 14\ndepth,0.1\n\nu (m),x [m]\n0.25,-1.5\n1,0\n-0.0015,2.5\nEnd of data\n",
	"title, no header":      "The profile at 30 seconds\ndepth = 0.1\n-1.5 0.25\n0 1\n2.5 -0.0015\n",
	"units and rule":        "Wave profile\nETA X\n(m) (m)\n--- ---\n0.25 -1.5\n1 0\n-0.0015 2.5\n",
	"no units":              "x,u\n-,-\n-1.5,0.25\n0,1\n2.5,-0.0015\n",
	"remark below header":   "u,x\nabove datum,from paddle\n0.25,-1.5\n1,0\n-0.0015,2.5\n",
	"spaced units":          "u (m)  x / m\n0.25 -1.5\n1 0\n-0.0015 2.5\n",
	"spreadsheet margins":   "My data,,,\n,,,\n,x,u,\n,-1.5,0.25,\n,,,\n,0,1,\n,2.5,-0.0015,\n,,,\n",
	"wrapped header":        "\"u\n(m)\",\"x\n(m)\"\n0.25,-1.5\n1,0\n-0.0015,2.5\n",
	"pandas":                ",place,level\n0,-1.5,0.25\n1,0.0,1.0\n2,2.5,-0.0015\n",
	"pandas twice, sorted":  ",Unnamed: 0,place,level\n0,7,-1.5,0.25\n1,3,0.0,1.0\n2,4,2.5,-0.0015\n",
	"pandas without names":  ",0,1\n0,-1.5,0.25\n1,0.0,1.0\n2,2.5,-0.0015\n",
	"pandas without either": "0,1\n-1.5,0.25\n0.0,1.0\n2.5,-0.0015\n",
	"pandas series":         ",u\n-1.5,0.25\n0,1\n2.5,-0.0015\n",
	"R csv":                 "\"\",\"a\",\"b\"\n\"1\",-1.5,0.25\n\"2\",0,1\n\"3\",2.5,-0.0015\n",
	"R table":               "\"a\" \"b\"\n\"1\" -1.5 0.25\n\"2\" 0 1\n\"3\" 2.5 -0.0015\n",
	"named index":           "row,a,b\n1,-1.5,0.25\n2,0,1\n3,2.5,-0.0015\n",
	"descending, repeated":  "2.5,-0.0015\n0,1\n0,1\n-1.5,0.25\n",
	"one snapshot":          "t,x,u\n5,-1.5,0.25\n5,0,1\n5,2.5,-0.0015\n",
	"sparse remarks":        "x,u,note\n-1.5,0.25,\n0,1,\"top, 1 m\"\n2.5,-0.0015,\n",
	"Markdown":              "| x | u |\n|---|---|\n| -1.5 | 0.25 |\n| 0 | 1 |\n| 2.5 | -0.0015 |\n",
	"Windows-1252":          "H\xf6he \xb5m\nx;u\n\x961,5;0,25\n0;1\n2,5;-0,0015\n",
}

func TestEveryFormGivesTheSameProfile(t *testing.T) {
	want := kdv.Profile{X: []float64{-1.5, 0, 2.5}, U: []float64{0.25, 1, -0.0015}}
	for name, text := range sameProfile {
		if got, err := ReadProfile(fileOf(t, text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

var brokenProfiles = map[string][]string{
	"x,u\n1,2\n2,O.5\n3,4\n":              {"line 3", `"O.5" is not a number`},
	"l.0 2\n2 3\n3 4\n":                   {"line 1", "not a number"},
	"x u\n1 see the note\n2 3\n3 4\n":     {"line 2"},
	"1 oops\n2 3 4\n3 4 5\n":              {"line 1"},
	"abc,2\n2,3\n3,4\n":                   {"line 1", "not a number"},
	"x,u\n1.O,2.O\n2,3\n3,4\n":            {"line 2", "not a number"},
	"x,u\nNaN,NaN\n2,3\n3,4\n":            {"line 2", "missing"},
	"x,u\n1,\n2,3\n3,4\n":                 {"line 2", "missing"},
	"x,u\n1,2\n,3\n3,4\n":                 {"line 3", "missing"},
	"x\tu\tv\n1\t2\t0\n2\t\t0\n3\t4\t0\n": {"line 3", "missing"},
	"1 2\n2 3\n3\n":                       {"line 3", "1 value"},
	"1.5\n2 3\n3 4\n":                     {"line 1", "1 value"},
	"1.5 2.5\n2,3\n3,4\n4,5\n":            {"line 1"},
	"x,u\n1,2\n2,3,5\n3,4\n":              {"line 3", "3 values"},
	"x,u\n1,2\n#N/A,3\n3,4\n":             {"line 3", "missing"},
	"x,u\n1,2\n#DIV/0!,3\n3,4\n":          {"line 3", "not a number"},
	"x,u\n1,2\n2,inf\n":                   {"line 3", "finite"},
	"x,u\n1,2\n2,1e999\n":                 {"line 3"},
	"x,u\n1,2\n2,0x10\n":                  {"line 3"},
	"x,u\n1,2\n2,3\nx,u\n3,4\n":           {"line 4"},
	"x,u\n1,2\n2,3\nmean,2.5\n":           {"line 4"},
	"x,u\n1,2\n2,3\n\n1,5\n":              {"lines 2 and 5", "two values at x = 1"},
	"t,x,u\n0,1,2\n0,2,3\n1,1,5\n1,2,6\n": {"several snapshots"},
	"x;u\n0,5;1,5\n1.5;2,5\n":             {"line 3", "decimal comma"},
	"x;u\n0,5;1,5\n1.250;2,5\n":           {"line 3", "thousands"},
	"1,000\t2\n2,000\t3\n":                {"line 1", "thousands"},
	"x,u\n0,5,1,25\n1,5,2,75\n":           {"line 1", "semicolons"},
	"x,u\n0,1,25\n1,2,75\n":               {"line 1", "semicolons"},
	"0,-1.5,3\n1,0.5,1\n2,2.5,7\n":        {"may be an index"},
	"x,u,U,u\n1,2,3,4\n2,3,4,5\n":         {"several columns"},
	"1\n2\n3\n":                           {"one column"},
	"x,u\n1,2\n":                          {"one sample"},
	"x,u\n":                               {"no rows"},
	"# x u\n":                             {"only comments"},
	" \n":                                 {"empty"},
	"PK\x03\x04":                          {"workbook"},
	"1,2\n2,3\n\x00\x00\x003,4\n":         {"not a text file"},
}

func TestBrokenFilesNameTheLineAndTheCause(t *testing.T) {
	for text, parts := range brokenProfiles {
		t.Run(text, func(t *testing.T) {
			_, err := parseProfile(text)
			wantError(t, err, parts...)
		})
	}
}

func TestOptions(t *testing.T) {
	path := fileOf(t, "Time (s)\tG4\tG5 [m]\n1,000\t7\t1\n2,000\t8\t2\n")
	for _, c := range []struct {
		options []Option
		want    Record
	}{
		{[]Option{Decimal(',')}, Record{[]float64{1, 2}, []float64{7, 8}}},
		{[]Option{Decimal('.'), Columns("TIME", "g5")}, Record{[]float64{1000, 2000}, []float64{1, 2}}},
		{[]Option{Columns("3", "2")}, Record{[]float64{1, 2}, []float64{7, 8}}},
		{[]Option{Decimal(','), Columns("", "G5 [m]")}, Record{[]float64{1, 2}, []float64{1, 2}}},
	} {
		if got, err := ReadRecord(path, c.options...); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("got %v, %v; want %v", got, err, c.want)
		}
	}
	for message, option := range map[string]Option{
		`choose from 1 "Time (s)", 2 "G4"`: Columns("time", "G6"), "no column": Columns("1", "4"), "twice": Columns("2", "g4"),
		"data.MaxBytes": MaxBytes(10), "must be": Decimal(';'),
	} {
		_, err := ReadRecord(path, option)
		wantError(t, err, message, path)
	}
}

func TestNumbersInOtherSpellings(t *testing.T) {
	for text, want := range map[string]float64{
		"1.5-103": 1.5e-103, "1,234.5": 1234.5, "1.234,5": 1234.5, "1\u00a0234,5": 1234.5, "1'234.5": 1234.5, "1.5*^-3": 1.5e-3, "1,250": 1.25, "－１２．５": -12.5,
	} {
		if got, err := parseProfile("x;u\n0;" + text + "\n1;0\n"); err != nil || got.U[0] != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestSpacesWithinAndBetweenNumbers(t *testing.T) {
	for text, want := range map[string]kdv.Profile{
		"1 000,5\t2 000,5\n3 000,5\t4 000,5\n": {X: []float64{1000.5, 3000.5}, U: []float64{2000.5, 4000.5}},
		"1,5 200,5\n3,5 400,5\n":               {X: []float64{1.5, 3.5}, U: []float64{200.5, 400.5}},
		"1 200\n3 400\n":                       {X: []float64{1, 3}, U: []float64{200, 400}},
	} {
		if got, err := parseProfile(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

// gota's ReadCSV keeps a byte-order mark, misses semicolons, eats a first row and types whole numbers as Int.
func TestReadTable(t *testing.T) {
	frame := must(ReadTable(fileOf(t, "\ufeffcells;scheme;Error;Error\n 100 ;CF, first;0,5;1\n200;KT;0,25;2\n")))
	if want := []string{"cells", "scheme", "Error", "Error (column 4)"}; !slices.Equal(frame.Names(), want) {
		t.Errorf("names %q", frame.Names())
	}
	if want := []series.Type{series.Float, series.String, series.Float, series.Float}; !slices.Equal(frame.Types(), want) {
		t.Errorf("types %v", frame.Types())
	}
	wantClose(t, "Error", must(Floats(frame, "Error")), []float64{0.5, 0.25})
	wantClose(t, "no header", must(Floats(must(ReadTable(fileOf(t, "1 2\n3 4\n"))), "column 2")), []float64{2, 4})

	_, err := ReadTable(fileOf(t, "a,b\n1,2\n3,4o\n5,6\n"), AllowMissing())
	wantError(t, err, "line 3", "4o")
	gaps := fileOf(t, "a,b\n1,\n3,NA\n5,6\n")
	_, err = ReadTable(gaps)
	wantError(t, err, "line 2", "AllowMissing")
	if b := must(Floats(must(ReadTable(gaps, AllowMissing())), "b")); len(b) != 3 || !math.IsNaN(b[0]) || !math.IsNaN(b[1]) || b[2] != 6 {
		t.Errorf("got %v", b)
	}
	if frame := must(ReadTable("../kdv/testdata/reference.csv")); frame.Nrow() != 30 || frame.Ncol() != 20 || frame.Elem(0, 9).String() != "1.6@-12 1.1@3" {
		t.Errorf("got %v", frame)
	}
}

// A dialect is one of the many ways to write a profile.
type dialect struct {
	separator, end, title, header, exponent, minus string
	comma, quoted, index, descending, blanks       bool
	encoding                                       encoding.Encoding
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomDialect(random *rand.Rand) dialect {
	coin := func() bool { return random.IntN(3) == 0 }
	d := dialect{
		separator: pick(random, ",", ", ", ";", "\t", " ", "   ", "\t "), end: pick(random, "\n", "\r\n", "\r"),
		title:  pick(random, "", "# Höhe, 1 2 3", "Measured in the flume on day 3", "// x; u"),
		header: pick(random, "", "x|u", "X (m)|U (m)", `"x"|"eta"`), exponent: pick(random, "e", "E", "D"), minus: pick(random, "-", "−"),
		comma: coin(), quoted: coin(), index: coin(), descending: coin(), blanks: coin(),
		encoding: pick(random, unicode.UTF8, unicode.UTF8BOM, encoding.Encoding(charmap.Windows1252), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	}
	d.quoted = d.quoted || d.comma && d.separator[0] == ','
	d.index = d.index && d.header != ""
	if d.encoding == charmap.Windows1252 {
		d.minus = "-"
	}
	return d
}

// write returns the file, and the number of the line on which it has put a typo in place of one cell, if any.
func (d dialect) write(p kdv.Profile, spoiledCell int, typo string) (file string, spoiledLine int) {
	lines := []string{d.title}
	if d.header != "" {
		lines = append(lines, strings.ReplaceAll(d.header, "|", d.separator))
		if d.index {
			lines[1] = d.separator + lines[1]
		}
	}
	for row := range p.X {
		i := row
		if d.descending {
			i = len(p.X) - 1 - row
		}
		var cells []string
		if d.index {
			cells = append(cells, strconv.Itoa(row))
		}
		for column, value := range []float64{p.X[i], p.U[i]} {
			text := strings.NewReplacer("e", d.exponent, "-", d.minus).Replace(strconv.FormatFloat(value, 'g', -1, 64))
			if d.comma {
				text = strings.Replace(text, ".", ",", 1)
			}
			if 2*row+column == spoiledCell {
				text, spoiledLine = strings.ReplaceAll(typo, "*", text), len(lines)+1
			}
			if d.quoted {
				text = `"` + text + `"`
			}
			cells = append(cells, text)
		}
		if lines = append(lines, strings.Join(cells, d.separator)); d.blanks {
			lines = append(lines, "  ")
		}
	}
	return must(d.encoding.NewEncoder().String(strings.Join(lines, d.end))), spoiledLine
}

func TestRandomDialects(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for range 1000 {
		var p kdv.Profile
		for x := random.NormFloat64() * 10; len(p.X) < 4 || random.IntN(6) > 0; x += 0.01 + random.Float64() {
			p.X, p.U = append(p.X, x), append(p.U, pick(random, 0, 1, random.NormFloat64(), random.NormFloat64()*1e-9))
		}
		d := randomDialect(random)
		file, _ := d.write(p, -1, "")
		if got, err := parseProfile(file); err != nil || !reflect.DeepEqual(got, p) {
			t.Fatalf("%+v\n%q\ngot %v, %v", d, file, got, err)
		}
		file, line := d.write(p, random.IntN(2*len(p.X)), pick(random, "", "NaN", "*x", "*..", "o*", "oops"))
		if _, err := parseProfile(file); err == nil || !strings.Contains(err.Error(), fmt.Sprint("line ", line)) {
			t.Fatalf("%+v\n%q\nline %d is broken, and the error is %v", d, file, line, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range sameProfile {
		f.Add(text)
	}
	for text := range brokenProfiles {
		f.Add(text)
	}
	f.Fuzz(checkAnyText)
}

func TestRandomScraps(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 2))
	for range 3000 {
		var text string
		for range random.IntN(25) {
			text += pick(random, "\n", "\n", "\n", ",", ",", ";", "\t", " ", " ", "\"", "#", "0", "1", "2", "1.5", ".", "-", "--", "x", "u", "(m)", "NaN", "sep=", "é", "\xa0",
				"dx", "Start", "CH1", "n", "X_Value", "\nX_Value\t", "-9999", "\n1,2,3,4,5,6", "Total")
		}
		checkAnyText(t, pick(random, "", "", "", "LabVIEW Measurement\nDelta_X\t1\n", "Increment,2\n")+text)
	}
}

// checkAnyText wants an error, or else a table that can be shown and a profile that can be used.
func checkAnyText(t *testing.T, text string) {
	if table, err := delimited.Parse(text, 0); err == nil {
		if frame, err := frameOf(table, gather([]Option{AllowMissing()}, 0)); err == nil {
			if _, err := HTML(frame); err != nil {
				t.Fatalf("%q: %v", text, err)
			}
		}
	}
	table, err := delimited.Parse(text, 0)
	if err != nil {
		return
	}
	notFinite := func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
	for _, option := range []Option{Columns("", ""), Columns("1", "3"), Columns("", "2"), Rows("", ""), Rows("2", "1"), Spacing(0, 1), Missing(math.NaN(), 1)} {
		x, u, err := table.Samples(delimited.Space, *gather([]Option{option}, 0).choice)
		if err == nil && (len(x) < 2 || len(x) != len(u) || !slices.IsSorted(x) || slices.ContainsFunc(slices.Concat(x, u), notFinite)) {
			t.Fatalf("%q read as %v %v", text, x, u)
		}
	}
}
