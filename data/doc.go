// Package data turns results into tables, and reads and writes files.
//
// A table is a gota [dataframe.DataFrame]. As in gota, one that could not be made carries the reason in
// its Err, which [HTML], [WriteCSV] and the rest pass on. An absent number is gota's NA, and shows as a blank.
//
// Some of gota's own functions lose digits or misread files without a word. Use these in their place:
//
//	String, Records   HTML        keeps its digits, where gota makes 0.000000 of 1e-9
//	WriteCSV          WriteCSV    is exact and atomic
//	ReadCSV           ReadTable   reads what spreadsheets, pandas, R and Fortran write, or says why not
//	Col(n).Float()    Floats      returns an error for a mistyped name, where gota panics
//	GroupBy           Groups      keeps its order, and never merges close numbers
//
// [Save] and [Load] keep a whole run in a file that NumPy opens too. [ReadProfile] reads an initial
// state, and [ReadRecord] a gauge's measurements.
package data
