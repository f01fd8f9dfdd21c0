//go:build !windows

package scratch

import (
	"errors"
	"os"
)

// Create returns a temporary file that is gone once it is closed.
func Create(dir string) (*os.File, error) {
	file, err := os.CreateTemp(dir, "sumcert-*.spill")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
