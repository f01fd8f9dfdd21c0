// Package conformance holds the tests that bind the checker to its
// specification: the frozen files of testdata/vectors, random proofs against
// brute force, and agreement with the verified checker. No command links it.
package conformance
