package data

import (
	"cmp"
	"fmt"

	"example.com/kdvlab/data/internal/delimited"
)

// An Option adjusts how a file is read.
type Option func(*reading)

type reading struct {
	choice   *delimited.Choice // a pointer keeps this type comparable, as it was released
	decimal  rune
	missing  bool
	maxBytes int64
}

// Columns chooses the two columns of a profile or a record. Each is given by its name, in upper or lower case and
// with or without its unit, or by its number, counted from 1. Blank columns count, but an unnamed index from pandas
// or R does not. For an empty string, that column is detected automatically.
func Columns(abscissa, value string) Option {
	return func(o *reading) { o.choice.Names = [2]string{abscissa, value} }
}

// Rows is like [Columns], for a file whose samples run along its rows, as NumPy's savetxt(f, (x, u)) writes them. A
// row's name is the label at its start.
func Rows(abscissa, value string) Option {
	return func(o *reading) { o.choice.Names, o.choice.InRows = [2]string{abscissa, value}, true }
}

// Spacing says that the samples of a profile or a record are evenly spaced: the first is at start, and each of the
// others is one interval further. It overrides any positions in the file. If a column numbers the samples and skips
// some numbers, the positions have the same gap.
func Spacing(start, interval float64) Option {
	return func(o *reading) { o.choice.Spacing = &delimited.Spacing{Start: start, Interval: interval} }
}

// Missing names the values, such as −9999, that mark a missing sample. To name blanks, NA and NaN, pass NaN.
// [ReadProfile] and [ReadRecord] leave the marked samples out, and [ReadTable] turns them into NaN. A marker also
// matches its own value rounded to single precision.
//
// In a profile or a record, any other value that looks like a marker is an error. To accept all such values as real
// measurements, pass Missing() with no arguments, alone or together with a Missing that names some markers.
func Missing(markers ...float64) Option {
	return func(o *reading) {
		o.choice.Missing = append(o.choice.Missing, markers...)
		o.choice.Trusting = o.choice.Trusting || len(markers) == 0
	}
}

// Decimal says whether the decimal mark is '.' or ','. It is needed when the file is ambiguous, as a number such as
// 1,234 is.
func Decimal(mark rune) Option { return func(o *reading) { o.decimal = mark } }

// AllowMissing lets [ReadTable] accept blanks, NA and NaN as missing numbers, and Inf as infinity.
func AllowMissing() Option { return func(o *reading) { o.missing = true } }

// MaxBytes sets the limit on a file's size. By default it is 128 MiB for text, and 4 GiB for a saved run.
func MaxBytes(limit int64) Option { return func(o *reading) { o.maxBytes = limit } }

const (
	maxTextBytes = 128 << 20
	maxRunBytes  = 4 << 30
)

func gather(all []Option, defaultMaxBytes int64) reading {
	o := reading{choice: new(delimited.Choice)}
	for _, option := range all {
		option(&o)
	}
	o.maxBytes = cmp.Or(o.maxBytes, defaultMaxBytes)
	return o
}

func (o reading) checkSize(bytes float64) error {
	if bytes > float64(o.maxBytes) {
		return fmt.Errorf("it holds more than the limit of %.4g MB: use a smaller file, or raise the limit with data.MaxBytes", float64(o.maxBytes)/1e6)
	}
	return nil
}
