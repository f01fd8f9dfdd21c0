// Package version holds the version of sumcert, which stands nowhere else.
// It is trusted.
package version

// Release is the version. It is a constant, and not taken from version control,
// so that every copy of the source builds the same binaries. Builds that cannot
// import this package read it from the line below.
const Release = "0.3.0"
