package data

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// A layout is a file, the options that it is read with, and the samples or the words of the error that must follow.
type layout struct {
	text    string
	options []Option
	x, u    []float64
	refusal []string
}

func with(options ...Option) []Option { return options }

func readsAs(x, u []float64, text string, options ...Option) layout {
	return layout{text: text, options: options, x: x, u: u}
}

func refused(text string, options []Option, words ...string) layout {
	return layout{text: text, options: options, refusal: words}
}

func checkLayouts(t *testing.T, layouts map[string]layout) {
	for name, l := range layouts {
		t.Run(name, func(t *testing.T) {
			got, err := ReadProfile(fileOf(t, l.text), l.options...)
			if l.refusal != nil {
				wantError(t, err, l.refusal...)
				return
			}
			same := func(a, b float64) bool { return math.Abs(a-b) <= 1e-15*math.Abs(b) }
			if err != nil || !slices.EqualFunc(got.X, l.x, same) || !slices.Equal(got.U, l.u) {
				t.Errorf("got %v, %v; want %v %v", got, err, l.x, l.u)
			}
		})
	}
}

var threeX, threeU = []float64{-10, 0, 10}, []float64{0.5, 2, 1}

func TestTextColumnsWithEverySeparator(t *testing.T) {
	for _, separator := range []string{"\t", ",", ";", "|", ", ", " \t"} {
		for _, label := range []string{"Gauge %d", "G%d", "%d m upstream", "row 1 of %d", "2024-01-0%d 12:00:00", "Gauge %d.5", "No. %d (left bank)"} {
			for _, pattern := range []string{"%[1]s~%[2]v~%[3]v\n", "%[2]v~%[1]s~%[3]v\n", "%[2]v~%[3]v~%[1]s\n"} {
				text := fmt.Sprintf(pattern, "station name", "x", "eta")
				for i := range threeX {
					text += fmt.Sprintf(pattern, fmt.Sprintf(label, i), threeX[i], threeU[i])
				}
				text = strings.ReplaceAll(text, "~", separator)
				if got, err := parseProfile(text); err != nil || !slices.Equal(got.X, threeX) || !slices.Equal(got.U, threeU) {
					t.Errorf("%q: got %v, %v", text, got, err)
				}
			}
		}
	}
	checkLayouts(t, map[string]layout{
		"no header":       readsAs(threeX, threeU, "Gauge 0\t-10\t0.5\nGauge 1\t0\t2\nGauge 2\t10\t1\n", Columns("2", "3")),
		"decimal commas":  readsAs(threeX, threeU, "site\tx\teta\nGauge 0\t-10,0\t0,5\nGauge 1\t0,0\t2,0\nGauge 2\t10,0\t1,0\n"),
		"tabs and spaces": readsAs(threeX, threeU, "x u\tv\n-10 0.5\t7\n0 2\t7\n10 1\t7\n"),
		"a row of units":  readsAs(threeX, threeU, "site,x,u\n,-,-\nA,-10,0.5\nB,0,2\nC,10,1\n"),
		"a remark":        readsAs(threeX, threeU, "x,u,note\n-10,0.5,min\n0,2,max\n10,1,last\n"),
		"a row of totals": refused("site,x,u\nA,-10,0.5\nB,0,2\nC,20,1\nTotal,10,3.5\n", nil, "line 5", "a summary"),
		"not chosen":      refused("A\t-10\t0.5\nB\t0\t2\nC\t10\t1\n", nil, "column 1 holds text", "data.Columns"),
		"times of day":    refused("time,eta\n12:00:00,1\n12:00:01,2\n12:00:02,1\n", nil, "times of day", "data.Spacing"),
	})
	frame := must(ReadTable(fileOf(t, "station\tdepth\nGauge 0\t1.5\nGauge 1\t2.5\n")))
	if want := [][]string{{"station", "depth"}, {"Gauge 0", "1.500000"}, {"Gauge 1", "2.500000"}}; !reflect.DeepEqual(frame.Records(), want) {
		t.Errorf("got %v", frame)
	}
}

func TestSamplesAlongRows(t *testing.T) {
	x, u := []float64{-1, 0, 1, 2, 3, 4, 5, 6, 7}, []float64{0, 1, 4, 2.5, 1, 0, 0, 0, 0}
	const xs, us, others = "-1 0 1 2 3 4 5 6 7\n", "0 1 4 2.5 1 0 0 0 0\n", "5 4 5 4 5 4 5 4 5\n"
	counted := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8}
	const counter = "0 1 2 3 4 5 6 7 8\n"
	commas := strings.NewReplacer(" ", ",").Replace
	checkLayouts(t, map[string]layout{
		"savetxt":             readsAs(x, u, xs+us),
		"with a comment":      readsAs(x, u, "# x and u\n"+commas(xs+us)),
		"decimal commas":      readsAs(x, u, strings.NewReplacer(" ", ";", ".", ",").Replace(xs+us)),
		"three rows":          readsAs(x, u, xs+us+others),
		"names":               readsAs(x, u, commas("u "+us+"v "+others+"x "+xs)),
		"names with x first":  readsAs(x, u, commas("x "+xs+"eta "+us)),
		"names and a title":   readsAs(x, u, "Flume two\nx: "+xs+"u: "+us),
		"names with units":    readsAs(threeX, threeU, "x (m)\t-10\t0\t10\neta (m)\t0.5\t2\t1\n"),
		"other names":         readsAs(x, u, commas("place "+xs+"level "+us)),
		"names as columns":    readsAs(x, u, commas("a "+others+"b "+xs+"c "+us), Columns("b", "c")),
		"pandas":              readsAs(x, u, commas(" "+counter+"x "+xs+"u "+us)),
		"pandas, no index":    readsAs(x, u, commas(counter+xs+us)),
		"x that counts":       readsAs(counted, u, counter+us),
		"x that counts, of 3": readsAs(counted, u, counter+us+others),
		"chosen":              readsAs(x, u, us+others+xs, Rows("3", "1")),
		"short, chosen":       readsAs(threeX, threeU, "-10 0 10\n0.5 2 1\n", Rows("1", "2")),
		"short, as columns":   readsAs([]float64{-10, 0.5}, []float64{0, 2}, "-10 0 10\n0.5 2 1\n", Columns("1", "2")),
		"wide, with a header": readsAs([]float64{-1, 0}, []float64{0, 1}, "x a b c d e f g h\n"+xs+us),
		"one row":             readsAs(x, u, us, Spacing(-1, 1)),
		"one row alone":       refused(us, nil, "one row", "data.Spacing"),
		"short":               refused("-10 0 10\n0.5 2 1\n", nil, "along the rows", "data.Rows"),
		"u first":             refused(us+xs, nil, "along the rows"),
		"by columns' numbers": refused(xs+us, with(Columns("1", "2")), "along the rows"),
		"many rows":           refused(xs+us+others+"7 "+us[2:], nil, "along the rows"),
		"a typo":              refused(commas("x "+xs+"u 0 1 4 2.S 1 0 0 0 0\n"), nil, `column 5, row 2 "u"`, "not a number"),
		"two values":          refused("x,1,2,2\nu,5,6,7\n", nil, "columns 3 and 4"),
	})
}

func TestBlankColumnsCount(t *testing.T) {
	for _, separator := range []string{",", ";", "\t", "|", ", "} {
		as := strings.NewReplacer(",", separator).Replace
		gap, margin := as("-10,,0.5,5\n0,,2,6\n10,,1,7\n"), as(",-10,0.5,5\n,0,2,6\n,10,1,7\n")
		layouts := map[string]layout{
			"gap":          readsAs(threeX, threeU, gap, Columns("1", "3")),
			"by default":   readsAs(threeX, threeU, gap),
			"with names":   readsAs(threeX, threeU, as("a,,b,c\n")+gap, Columns("1", "3")),
			"the gap":      refused(gap, with(Columns("1", "2")), "column 2 is empty", "1, 3, 4"),
			"a named gap":  refused(as("x,a,b,c\n")+gap, nil, `column 2 "a" is empty`),
			"after pandas": readsAs(threeX, threeU, as(",a,,b,c\n0,-10,,0.5,5\n1,0,,2,6\n2,10,,1,7\n"), Columns("1", "3")),
			"only two":     readsAs(threeX, threeU, as("a,,b\n-10,,0.5\n0,,2\n10,,1\n"), Columns("1", "2")),
			"margin":       readsAs(threeX, threeU, margin, Columns("2", "3")),
		}
		if separator == "|" {
			layouts["margin"] = readsAs(threeX, threeU, margin, Columns("1", "2")) // Markdown's border
		}
		checkLayouts(t, layouts)
	}
}

// labVIEW writes a measurement file, with | for each tab.
func labVIEW(mark, keys, table string) string {
	return strings.ReplaceAll("LabVIEW Measurement|\nSeparator|Tab\nDecimal_Separator|"+mark+"\nTime|09:00:00\n***End_of_Header***|\n|\nChannels|2||\n"+
		keys+"***End_of_Header***|||\n"+table, "|", "\t")
}

func TestLabVIEWFiles(t *testing.T) {
	times, second := []float64{2, 2.25, 2.5}, []float64{1.125, 1.25, 1.375}
	untimed := labVIEW(",", "X0|2,0E+0|5,0E+0|\nDelta_X|0,25|0,5|\n", "X_Value|Near (raw)|Far|Comment\n|0,5|1,125|paddle on\n|2|1,250\n|1|1,375\n")
	each := labVIEW(".", "X0|2||5|\nDelta_X|0.25||0.5|\n", "X_Value|Near|X_Value|Far|Comment\n2|0.5|5|1.125\n2.25|2|5.5|1.25\n2.5|1|6|1.375\n")
	one := labVIEW(".", "X0|2|2|5\nDelta_X|0.25|1|0.5\n", "X_Value|Near|Unused|Far|Comment\n2|0.5||1.125\n2.25|2||1.25\n2.5|1||1.375\n")
	later := []float64{5, 5.5, 6}
	checkLayouts(t, map[string]layout{
		"no times":            readsAs(times, threeU, untimed),
		"no times, by name":   readsAs(later, second, untimed, Columns("X_Value", "far")),
		"no times, by number": readsAs(later, second, untimed, Columns("1", "3")),
		"no times, one name":  readsAs(times, threeU, untimed, Columns("", "Near")),
		"no times, overruled": readsAs(threeX, threeU, untimed, Spacing(-10, 10)),
		"times for each":      readsAs(times, threeU, each),
		"its own times":       readsAs(later, second, each, Columns("X_Value", "Far")),
		"its own, by number":  readsAs(later, second, each, Columns("3", "4")),
		"commas":              readsAs(later, second, strings.ReplaceAll(each, "\t", ","), Columns("", "Far")),
		"one column of times": readsAs(times, threeU, one, Columns("time", "Near")),
		"another rate":        readsAs(later, second, one, Columns("", "Far")),
		"an empty channel":    refused(one, with(Columns("", "Unused")), `"Unused" is empty`),
		"two segments":        refused(untimed+"\nChannels\t2\n", nil, "second segment", "line 16"),
		"no interval":         refused(strings.Replace(untimed, "Delta_X", "Notes", 1), nil, "Delta_X", "data.Spacing"),
		"cut short":           refused("LabVIEW Measurement\nChannels\t2\n", nil, "cut short"),
	})
}

func TestAStartAndAnIntervalInTheHeader(t *testing.T) {
	times, fromZero := []float64{-2e-3, -1.5e-3, -1e-3}, []float64{0, 0.5e-3, 1e-3}
	const scope = "X,CH1,CH2,Start,Increment,\r\nSequence,Volt,Volt,-2.0e-03,5.0e-04\r\n0,7,0.5,\r\n1,8,2,\r\n2,9,1,\r\n"
	const values, numbered = "0.5\n2\n1\n", "sample,level\n1,0.5\n2,2\n3,1\n"
	checkLayouts(t, map[string]layout{
		"oscilloscope":          readsAs(times, []float64{7, 8, 9}, scope),
		"by name":               readsAs(times, threeU, scope, Columns("X", "CH2")),
		"by number":             readsAs(times, threeU, scope, Columns("1", "3")),
		"overruled":             readsAs(threeX, threeU, scope, Columns("", "ch2"), Spacing(-10, 10)),
		"one channel":           readsAs(times, threeU, "X,CH1,Start,Increment,\nSequence,Volt,-2e-3,5e-4\n0,0.5,\n1,2,\n2,1,\n"),
		"among the names":       readsAs(times, threeU, "CH1(V),CH2(V),t0 = -0.002s, tInc = 5e-04,\n0.5,7,,\n2,8,,\n1,7,,\n"),
		"keys and values":       readsAs(times, threeU, "Model,A7\nXZero,-2e-3\nSample Interval,5e-4\nRecord Length,3\n"+values),
		"in comments":           readsAs(times, threeU, "# x0 = -0.002, dx = 0.0005, dt = 7\n"+values),
		"with units":            readsAs(times, threeU, "Start: -2 ms\nSampling interval (us): 500\nlevel\n"+values),
		"decimal commas":        readsAs(times, threeU, "Start;-0,002\nIncrement;0,0005\nNo.;level\n0;0,5\n1;2\n2;1\n"),
		"a rate":                readsAs(fromZero, threeU, "Start time: 10:45:00\nSample rate: 2 kHz\n"+numbered),
		"channels alone":        readsAs(fromZero, threeU, "Sampling frequency\t2000\tHz\nGauge 1\tGauge 2\n0.5\t7\n2\t8\n1\t7\n"),
		"a column of x":         readsAs([]float64{1, 2, 3}, threeU, "# interval = 0.1\nx,u\n1,0.5\n2,2\n3,1\n"),
		"a column unnamed":      readsAs([]float64{1, 2, 3}, threeU, "# dx = 0.1\n1,0.5\n2,2\n3,1\n"),
		"a column of times":     readsAs(threeX, threeU, "Sample rate,50\nn,seconds,level\n1,-10,0.5\n2,0,2\n3,10,1\n"),
		"channels in doubt":     refused("# interval = 0.5\nnear,far\n0.5,7\n2,8\n1,7\n", nil, "line 1", "0 + k·0.5"),
		"numbers in doubt":      refused("Sample rate: 2 Hz\n0,0.5\n1,2\n2,1\n", nil, "line 1", "0 + k·0.5"),
		"numbers named X":       readsAs(times, threeU, "Start,-2e-3\nInterval,5e-4\nX,CH1\n0,0.5\n1,2\n2,1\n"),
		"keys for each channel": readsAs(times, threeU, "Trace,CH1,CH2\nSize,3,3\nHResolution,5e-4,5e-4\nHOffset,-2e-3,-2e-3\nHUnit,s,s\n,7,0.5\n,8,2\n,7,1\n", Columns("", "CH2")),
		"keys beside the rows":  readsAs(threeX, threeU, "Length,3,,-10,0.5\nSample Interval,10,,0,2\n,,,10,1\n", Columns("4", "5")),
		"values below keys":     readsAs(times, threeU, "Index,Volt,x0,dx\n,V,-2e-3,5e-4\n0,0.5\n1,2\n2,1\n"),
		"a step in time":        refused("# dt = 0.5\n"+numbered, nil, "line 1", "data.Spacing"),
		"no interval":           refused(values, nil, "one column", "data.Spacing"),
		"given":                 readsAs(threeX, threeU, values, Spacing(-10, 10)),
		"given, descending":     readsAs(threeX, []float64{1, 2, 0.5}, values, Spacing(10, -10)),
		"given, with a gap":     readsAs([]float64{0, 0.5, 2}, threeU, "n,level\n1,0.5\n2,2\n5,1\n", Spacing(0, 0.5)),
		"given, for the clock":  readsAs(threeX, threeU, "time,level\n12:00:00,0.5\n12:00:10,2\n12:00:20,1\n", Spacing(-10, 10)),
		"given, in doubt":       refused("0.1,0.5\n0.2,2\n0.3,1\n", with(Spacing(0, 1)), "choose the values"),
		"given, of no length":   refused(values, with(Spacing(0, 0)), "interval"),
	})
	if got, err := ReadRecord(fileOf(t, "# t0 = 5 s  dt = 0.5 s\n"+values)); err != nil || !slices.Equal(got.T, []float64{5, 5.5, 6}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNamesAboveUnitsAndBesideEmptyColumns(t *testing.T) {
	const rows = "0.5 -10\n2 0\n1 10\n"
	for _, header := range []string{
		"#HEIGHT DIST\n#m m\n", "# HEIGHT DIST\n# (m) (m)\n", "% HEIGHT DIST\n% [cm] [km]\n% ---- ----\n%\n", "#HEIGHT DIST\nm m\n", "HEIGHT DIST\n#m m\n",
		"# a title\n# HEIGHT, DIST\n# mV, s\n", "HEIGHT DIST\nVolts s\n", "HEIGHT DIST\n------ ----\nm/s m\n", "HEIGHT DIST Comment\n",
	} {
		checkLayouts(t, map[string]layout{header: readsAs(threeX, threeU, header+rows, Columns("dist", "height"))})
	}
	as := strings.NewReplacer(" ", "\t").Replace
	checkLayouts(t, map[string]layout{
		"names like units": readsAs(threeX, threeU, "# Wave profile\n# h s\n"+rows, Columns("s", "h")),
		"a wider header":   readsAs(threeX, threeU, as("u x error\n"+rows)),
		"a rare remark":    readsAs(threeX, threeU, "b,a,note\n0.5,-10\n2,0,the crest\n1,10\n", Columns("a", "b")),
		"a wider title":    readsAs(threeX, threeU, "Flume,east,x\nu,x\n0.5,-10\n2,0\n1,10\n"),
		"a lost column":    refused(as("t x u\n"+rows), nil, `"u" is empty`),
		"a stray comma":    refused("u,x,note\n0.5,-10\n2,0,5\n1,10\n", nil, "line 3", "3 values"),
	})
}

// sampled writes the rows (x, f(x)) of some positions.
func sampled(x []float64, f func(float64) float64) (text string, u []float64) {
	for _, at := range x {
		u = append(u, f(at))
		text += fmt.Sprintln(at, f(at))
	}
	return text, u
}

func evenly(n int, start, interval float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = start + float64(i)*interval
	}
	return x
}

func TestMarkersOfMissingSamples(t *testing.T) {
	x := evenly(41, -10, 0.5)
	backgrounds := map[string]func(float64) float64{
		"hump":  func(x float64) float64 { return math.Exp(-x * x) },
		"waves": func(x float64) float64 { return 0.8 + 3*math.Sin(x) },
		"still": func(float64) float64 { return 0 },
	}
	for name, background := range backgrounds {
		for _, marker := range []float64{-9999, 9999, -999, 999.9, -999.25, -99.99, 99999, -32768, 1e20, 1e30, -1e30, 9.9e37, 9.96921e36, math.MaxFloat32} {
			for _, at := range []int{0, 7, 20, 40} {
				text, u := sampled(x, func(v float64) float64 { return map[bool]float64{false: background(v), true: marker}[v == x[at]] })
				without := func(all []float64) []float64 { return slices.Delete(slices.Clone(all), at, at+1) }
				checkLayouts(t, map[string]layout{
					fmt.Sprint(name, marker, "named"): readsAs(without(x), without(u), text, Missing(marker)),
					fmt.Sprint(name, marker, "kept"):  readsAs(x, u, text, Missing()),
					fmt.Sprint(name, marker):          refused(text, nil, fmt.Sprintf("line %d,", at+1), "missing", "data.Missing"),
				})
			}
		}
	}
	checkLayouts(t, map[string]layout{
		"on a coarse crest": refused("0 0.0002\n1 0.04\n2 0.7\n3 99\n4 0.7\n5 0.04\n6 0.0002\n", nil, "line 4"),
		"in few rows":       refused("0 0.1\n1 -9999\n2 0.3\n", nil, "line 2"),
		"a long outage":     refused("0 0.1\n1 0.2\n2 -999\n3 -999\n4 -999\n5 -999\n", nil, "line 3"),
		"two kinds":         refused("0 0.1\n1 0.2\n2 9999\n3 0.1\n4 -9999\n5 0.2\n", nil, "line 3"),
		"a private kind":    refused("0 .1\n1 .2\n2 .3\n3 .2\n4 -12345\n5 .1\n6 0\n7 .1\n8 .2\n9 .1\n", nil, "line 5"),
		"in millimetres":    refused("0 0\n1 60\n2 110\n3 -999\n4 60\n5 0\n6 -60\n7 -110\n", nil, "line 4"),
		"as a position":     refused("0 0.1\n1 0.2\n-9999 0.3\n3 0.1\n", nil, "line 3, column 1"),
		"a position gone":   readsAs(threeX, threeU, "-10 0.5\n0 2\n-99 7\n10 1\n", Missing(-99)),
		"a true position":   readsAs([]float64{98, 99, 101}, threeU, "98 0.5\n99 2\n100 99\n101 1\n", Missing(99)),
		"blanks":            readsAs(threeX, threeU, "x,u\n-10,0.5\n-5,\n0,2\n5,NaN\n10,1\n", Missing(math.NaN())),
		"evenly spaced":     readsAs([]float64{0, 2, 3}, threeU, "0.5\n-99\n2\n1\n", Missing(-99), Spacing(0, 1)),
		"nothing else":      refused("0 -99\n1 -99\n", with(Missing(-99)), "every value"),
	})
	if u := must(Floats(must(ReadTable(fileOf(t, "x,u\n0,1\n1,-99\n"), Missing(-99))), "u")); u[0] != 1 || !math.IsNaN(u[1]) {
		t.Errorf("got %v", u)
	}
}

func TestTallWavesAndStepsAreNoMarkers(t *testing.T) {
	x := evenly(81, -20, 0.5)
	for _, height := range []float64{99, 999, -999, 9999, -9999, 1875, 99999, 1e6, 1e20} {
		shapes := map[string]func(float64) float64{
			"step":  func(x float64) float64 { return max(0, math.Copysign(1, x)) },
			"box":   func(x float64) float64 { return max(0, math.Copysign(1, 1-math.Abs(x))) },
			"hat":   func(x float64) float64 { return max(0, 1-math.Abs(x)) },
			"level": func(x float64) float64 { return 1 - 1e-3*min(1, math.Abs(x)) },
		}
		for _, width := range []float64{3, 0.5, 0.2, 0.1} {
			shapes[fmt.Sprint("sech² ", width)] = func(x float64) float64 { return math.Pow(math.Cosh(x/width), -2) }
			shapes[fmt.Sprint("Gaussian ", width)] = func(x float64) float64 { return math.Exp(-x * x / (4 * width * width)) }
			shapes[fmt.Sprint("front ", width)] = func(x float64) float64 { return (1 + math.Tanh((x-0.2)/width)) / 2 }
		}
		for name, shape := range shapes {
			text, u := sampled(x, func(x float64) float64 { return height * shape(x) })
			checkLayouts(t, map[string]layout{fmt.Sprint(name, " of ", height): readsAs(x, u, text)})
		}
	}
	checkLayouts(t, map[string]layout{
		"far ends": readsAs([]float64{-9999, -1, 0, 1, 9999}, []float64{0, 0, 1, 0, 0}, "-9999 0\n-1 0\n0 1\n1 0\n9999 0\n"),
		"a spike":  readsAs(evenly(5, 0, 1), []float64{0, 0, 5000, 0, 0}, "0 0\n1 0\n2 5000\n3 0\n4 0\n"),
	})
}

func TestOrderThatSortingWouldScramble(t *testing.T) {
	times := evenly(60, 0, 0.25)
	wave := func(t float64) float64 { return math.Sin(t / 2) }
	rowsOf := func(order func(i int) (x, u float64)) (text string) {
		for i := range times {
			text += fmt.Sprintln(order(i))
		}
		return text
	}
	reordered := func(index func(int) int) string {
		return rowsOf(func(i int) (float64, float64) { return times[index(i)], wave(times[index(i)]) })
	}
	clock := func(reading func(t float64) float64) string {
		return "time u\n" + rowsOf(func(i int) (float64, float64) { return reading(times[i]), wave(times[i]) })
	}
	_, u := sampled(times, wave)
	checkLayouts(t, map[string]layout{
		"shuffled":         readsAs(times, u, reordered(func(i int) int { return i * 37 % 60 })),
		"two passes":       readsAs(times, u, reordered(func(i int) int { return 2*i%60 + i/30 })),
		"halves exchanged": readsAs(times, u, "time u\n"+reordered(func(i int) int { return (i + 30) % 60 })),
		"two rows swapped": readsAs(times, u, "time u\n"+reordered(func(i int) int { return cmp.Or(map[int]int{12: 13, 13: 12}[i], i) })),
		"two channels":     refused(rowsOf(func(i int) (float64, float64) { return math.Sin(times[i]), math.Cos(times[i]) }), nil, "turns back", "data.Spacing"),
		"two alike":        refused(rowsOf(func(i int) (float64, float64) { return math.Sin(times[i]), 2 * math.Sin(times[i]) }), nil, "a measurement"),
		"two of noise":     refused(rowsOf(func(i int) (float64, float64) { return math.Sin(float64(i * i)), math.Cos(float64(i * i * i)) }), nil, "a measurement"),
		"a clock restarts": refused(clock(func(t float64) float64 { return math.Mod(t, 7.6) }), nil, "line 33", "turns back"),
		"a clock set back": refused(clock(func(t float64) float64 { return t - 1.1*math.Floor(t/10) }), nil, "line 42"),
		"midnight":         refused(clock(func(t float64) float64 { return math.Mod(t+86390, 86400) }), nil, "line 42"),
	})
}

func TestNamingOneMarkerHidesNoOther(t *testing.T) {
	x := evenly(21, -5, 0.5)
	spoiled := func(markers ...float64) (text string, u []float64) {
		return sampled(x, func(v float64) float64 {
			if i := slices.Index(x, v); i < len(markers) {
				return markers[i]
			}
			return math.Exp(-v * v)
		})
	}
	for _, marker := range []float64{-999.9, -99.9, 9.99, 1e30, 9.96921e36} {
		text, u := spoiled(float64(float32(marker)))
		two, twoU := spoiled(-9999, marker)
		checkLayouts(t, map[string]layout{
			fmt.Sprint(marker, " in single precision"): readsAs(x[1:], u[1:], text, Missing(marker)),
			fmt.Sprint(marker, " not named"):           refused(text, nil, "line 1,", "missing"),
			fmt.Sprint(marker, " beside another"):      refused(two, with(Missing(-9999)), "line 2,", "missing"),
			fmt.Sprint(marker, " beside blanks"):       refused(text, with(Missing(math.NaN())), "line 1,", "missing"),
			fmt.Sprint(marker, " trusted"):             readsAs(x[1:], twoU[1:], two, Missing(-9999), Missing()),
		})
	}
	checkLayouts(t, map[string]layout{
		"nine digits":       readsAs(threeX, threeU, "-10 0.5\n-5 -999.900024\n0 2\n10 1\n", Missing(-999.9)),
		"near a whole mark": readsAs(threeX, []float64{999.00001, 999.5, 999.25}, "-10 999.00001\n0 999.5\n10 999.25\n", Missing(999)),
	})
}

func TestColumnsThatAreInDoubt(t *testing.T) {
	x, u := evenly(6, 0.5, 1), []float64{0, 0.5, 2, 1, 0.25, 0}
	// In a row, X is the position, U the wave, V another wave and T a clock.
	table := func(header, row string) string {
		for i := range x {
			header += "\n" + strings.NewReplacer("X", fmt.Sprint(x[i]), "U", fmt.Sprint(u[i]), "V", fmt.Sprint(u[5-i]), "T", fmt.Sprint(7.5+x[i]/4)).Replace(row)
		}
		return header
	}
	flat := make([]float64, len(x))
	checkLayouts(t, map[string]layout{
		"eta and u":        refused(table("x,eta,u", "X,U,V"), nil, `"eta"`, "velocity", "data.Columns"),
		"u and eta":        refused(table("x,u (m/s),eta (m)", "X,V,U"), nil, "velocity"),
		"h and u":          refused(table("x,h,u", "X,U,V"), nil, "velocity"),
		"with a spacing":   refused(table("eta,u", "U,V"), with(Spacing(0, 1)), "velocity"),
		"eta chosen":       readsAs(x, u, table("x,eta,u", "X,U,V"), Columns("", "eta")),
		"a fixed depth":    readsAs(x, u, table("x,h,u", "X,3,U")),
		"u and its start":  readsAs(x, u, table("x,u0,u", "X,V,U")),
		"y is 0":           refused(table("x,y,z", "X,0.0,U"), nil, `"y" has the same value`, `"z"`, "data.Columns"),
		"a slanted line":   refused(table("x,y,z", "X,T,U"), nil, "coordinate"),
		"y is the wave":    readsAs(x, u, table("x,y,z", "X,U,V")),
		"one gauge":        refused(table("pos,gauge,height", "X,3,U"), nil, "same value"),
		"no header":        refused(table("", "X,3,U"), nil, "same value"),
		"flat by name":     readsAs(x, flat, table("x,u,v", "X,0,V")),
		"flat by choice":   readsAs(x, flat, table("x,y,z", "X,0,U"), Columns("x", "y")),
		"flat, with label": readsAs(x, flat, table("x,y,site", "X,0,east")),
		"joined units":     readsAs(x, u, table("time_s,x_m,eta_m", "T,X,U")),
		"R's units":        readsAs(x, u, table("Time..s.,x..m.,eta..m.", "T,X,U")),
		"a velocity":       readsAs(x, u, table("x_m,eta_m,u_m_s", "X,U,V")),
		"a derivative":     readsAs(x, u, table("x,a,u_x", "X,U,V")),
		"time, then place": refused(table("time,chainage,level", "T,X,U"), nil, `"time" does not hold x`, `"chainage"`),
		"no wave":          refused(table("time_s,x_m", "T,X"), nil, "not the wave"),
		"place, then time": refused(table("x,t,level", "X,T,U"), nil, "coordinate"),
	})
	if got, err := ReadRecord(fileOf(t, table("x_m,time_s,eta_m", "T,X,U"))); err != nil || !slices.Equal(got.T, x) || !slices.Equal(got.U, u) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAFirstRowOfZeroAndOne(t *testing.T) {
	x := evenly(20, 0.25, 0.25)
	file := func(format string, f func(float64) float64) (text string, u []float64) {
		for _, at := range x {
			u = append(u, f(at))
			text += fmt.Sprintf(format, at, f(at))
		}
		return "0,1\n" + strings.ReplaceAll(text, ".00,", ".0,"), u
	}
	hump := func(x float64) float64 { return math.Exp(-(x-3)*(x-3)) / 2 }
	pandas, u := file("%.2f,%v\n", hump)
	short, _ := file("%v,%v\n", hump)
	decay, decayU := file("%.2f,%v\n", func(x float64) float64 { return math.Exp(-6 * x) })
	withZero := func(first float64, rest []float64) []float64 { return append([]float64{first}, rest...) }
	checkLayouts(t, map[string]layout{
		"pandas":          readsAs(x, u, pandas),
		"below a title":   readsAs(x, u, "Flume two\n"+pandas),
		"in doubt":        refused("0,1\n0.25,0.01\n0.75,0.02\n1.25,0.04\n1.75,0.02\n", nil, "line 1", "pandas", "0.0"),
		"said to be data": readsAs(withZero(0, x), withZero(1, u), "0.0"+pandas[1:]),
		"below names":     readsAs(withZero(0, x), withZero(1, u), "x,u\n"+pandas),
		"spelled alike":   readsAs(withZero(0, x), withZero(1, u), short),
		"in keeping":      readsAs(withZero(0, x), withZero(1, decayU), decay),
		"shuffled":        readsAs([]float64{-2, -1, 0, 1}, []float64{0, 0.5, 1, 0.5}, "x,u\n0,1\n-2,0\n-1,0.5\n1,0.5\n"),
	})
}
