package proof

import (
	"io"

	"github.com/sumcert/sumcert/engine/budget"
)

// ReadPart reads the next part from the body of a proof in parts. A part is a
// string that holds the content of another proof. Its memory is for the caller to charge.
func (r *Reader) ReadPart() ([]byte, error) {
	part, err := r.readString(partLimit)
	if err != nil {
		return nil, err
	}
	if err := r.source.budget.Spend(0, -int64(len(part))); err != nil {
		return nil, err
	}
	return part, nil
}

// OpenPart is [NewReaderWithin] for what [Reader.ReadPart] has returned.
func OpenPart(b *budget.Budget, part []byte) (*Reader, error) {
	r := &Reader{source: &source{budget: b}, unread: part, err: io.EOF}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	return r, nil
}
