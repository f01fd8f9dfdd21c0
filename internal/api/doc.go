// Package api holds the test that keeps the library compatible. Every exported
// declaration has a line in testdata/api.txt, and no release may lose one.
package api
