package main

import (
	"math"
	"os"
	"testing"
)

func TestTheFlagsOfAProfileSayHowToReadIt(t *testing.T) {
	t.Chdir(t.TempDir())
	// Each file holds a hat of area 5.
	for flags, text := range map[string]string{
		"--rows 2,1":                  "0 1 0\n-5 0 5\n",
		"--spacing -5,5":              "0\n1\n0\n",
		"--spacing -5,5 --columns b":  "a,b\n7,0\n8,1\n7,0\n",
		"--missing -9999,nan":         "-5,0\n-2,-9999\n0,1\n2,\n5,0\n",
		"--missing -9999,none":        "-5,0\n-2,-9999\n0,1\n5,0\n",
		"--missing none --columns ,2": "-5e-6 0\n0 1e6\n5e-6 0\n",
	} {
		if err := os.WriteFile("hat.txt", []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if s := solved(t, paperFlags+"--dx 0.1 --until 0 --initial hat.txt "+flags); math.Abs(s.I1-5) > 1e-9 {
			t.Errorf("%s: the area is %v", flags, s.I1)
		}
	}
}
