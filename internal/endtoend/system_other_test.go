//go:build !linux

package endtoend_test

import "testing"

func (commands) testSystem(t *testing.T) { t.Skip("needs Linux") }
