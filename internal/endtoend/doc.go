// Package endtoend has no code. Its tests build prove and check, and run them
// as a user would: through the scripts in testdata, and on the sample formulas.
package endtoend
