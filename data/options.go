package data

import (
	"cmp"
	"fmt"
)

// An Option adjusts how a file is read.
type Option func(*reading)

type reading struct {
	columns  [2]string
	decimal  rune
	missing  bool
	maxBytes int64
}

// Columns chooses the two columns of a profile or a record. Each is a name, in any case and with or
// without its unit, or a number from 1. An index column from pandas or R is not counted.
func Columns(abscissa, value string) Option {
	return func(o *reading) { o.columns = [2]string{abscissa, value} }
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
	var o reading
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
