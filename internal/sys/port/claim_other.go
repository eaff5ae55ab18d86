//go:build !linux

package port

import "io"

// claim is empty here: the library's exclusive mode is all there is.
type claim struct{}

func claimPort(string) (claim, error) { return claim{}, nil }

func (claim) settle() {}

func (claim) pseudo() bool { return false }

func (claim) writer(library io.Writer) io.Writer { return library }

func (claim) endWrites() {}

func (claim) release() {}
