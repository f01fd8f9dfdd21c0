// Package conformance holds the tests that bind the checker to its
// specification: the frozen files of testdata/vectors, and agreement with the
// second checker in the package reference. No command links it.
package conformance
