package scratch

import (
	"crypto/rand"
	"os"
	"path/filepath"
)

// Create returns a temporary file that is gone once it is closed.
func Create(dir string) (*os.File, error) {
	const deleteOnClose = 0x04000000 // FILE_FLAG_DELETE_ON_CLOSE, which os.OpenFile passes on
	if dir == "" {
		dir = os.TempDir()
	}
	name := filepath.Join(dir, "sumcert-"+rand.Text()+".spill")
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|deleteOnClose, 0o600)
}
