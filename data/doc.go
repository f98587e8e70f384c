// Package data turns results into tables, and reads and writes files.
//
// A table is a data frame of the gota library, a [dataframe.DataFrame]. As in gota, a frame that could not be made
// holds the reason in its field Err, and [HTML], [WriteCSV] and the other functions here return that error. A
// missing number is gota's NA, and is shown as a blank.
//
// Some of gota's own functions silently lose digits or misread files. Use these instead:
//
//	gota              this package
//	String, Records   HTML        shows 1e-9 as such, where gota shows 0.000000
//	WriteCSV          WriteCSV    writes every digit, and never leaves half a file
//	ReadCSV           ReadTable   reads what spreadsheets, pandas, R and Fortran write, or says why it cannot
//	Col(n).Float()    Floats      returns an error for a mistyped name, where gota panics
//	GroupBy           Groups      keeps the order of the groups, and never merges numbers that are close
//
// [Save] writes a whole run to a file that both [Load] and NumPy can open. [ReadProfile] reads an initial state
// from a text file, and [ReadRecord] reads the time series that a wave gauge measured.
package data
