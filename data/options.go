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

// Columns chooses the two columns of a profile or a record. Each is a name, in any case and with or
// without its unit, or a number from 1. Blank columns are counted, and an index from pandas or R is not.
// An empty name leaves that column to be found.
func Columns(abscissa, value string) Option {
	return func(o *reading) { o.choice.Names = [2]string{abscissa, value} }
}

// Rows is [Columns] for a file whose samples run along its rows, as NumPy's savetxt(f, (x, u)) writes them.
// A row's name is the label at its start.
func Rows(abscissa, value string) Option {
	return func(o *reading) { o.choice.Names, o.choice.InRows = [2]string{abscissa, value}, true }
}

// Spacing puts the first sample of a profile or a record at start, and each of the others one interval
// further, whatever the file says. If a column counts the samples, a gap in its numbers is kept.
func Spacing(start, interval float64) Option {
	return func(o *reading) { o.choice.Spacing = &delimited.Spacing{Start: start, Interval: interval} }
}

// Missing names the values, such as −9999, that mark a missing sample; NaN stands for blanks, NA and NaN.
// A profile or a record leaves those samples out, and [ReadTable] makes them NaN. A marker also matches what
// single precision makes of it.
//
// Any other value that looks like such a marker is an error in a profile or a record. Missing(), with no
// values, takes them all as true, and may be given beside a Missing that names some.
func Missing(markers ...float64) Option {
	return func(o *reading) {
		o.choice.Missing = append(o.choice.Missing, markers...)
		o.choice.Trusting = o.choice.Trusting || len(markers) == 0
	}
}

// Decimal names the decimal mark, '.' or ',', for a file that leaves it in doubt, as 1,234 does.
func Decimal(mark rune) Option { return func(o *reading) { o.decimal = mark } }

// AllowMissing lets [ReadTable] accept blanks, NA and NaN as absent numbers, and Inf as infinite.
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
