//go:build !unix

package port

import (
	"errors"
	"io"
)

// OpenPseudo fails: this system has no pseudo-terminals.
func OpenPseudo(string) (io.ReadWriteCloser, error) {
	return nil, errors.New("this system has no pseudo-terminals; use --port with one end of a null-modem pair")
}

// IsStaleLink is false for the same reason.
func IsStaleLink(string) bool { return false }
