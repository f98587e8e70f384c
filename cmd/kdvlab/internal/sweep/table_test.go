package sweep

import (
	"reflect"
	"slices"
	"testing"
)

func TestNewKeysFollowTheReleasedColumns(t *testing.T) {
	type later struct {
		Early float64 `json:"early"`
		Summary
		Estimate *float64 `json:"estimate,omitempty"`
		Remark   string   `json:"remark"`
		Hidden   int      `json:"-"`
	}
	columns := resultColumns(reflect.TypeFor[later]())
	first := []resultColumn{
		{"status", false}, {"t", true}, {"steps", true}, {"i1", true}, {"i2", true}, {"amplitude", true}, {"error_l2", true},
		{"seconds", true}, {"kernel", false}, {"warnings", false}, {"failure", false}, {"file", false}, {"early", true},
	}
	last := []resultColumn{{"estimate", true}, {"remark", false}}
	if !slices.Equal(columns[:len(first)], first) || !slices.Equal(columns[len(columns)-2:], last) {
		t.Errorf("the columns are %v", columns)
	}
}
