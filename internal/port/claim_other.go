//go:build !linux

package port

// claim is empty here: the library's exclusive mode is all there is.
type claim struct{}

func claimPort(string) (claim, error) { return claim{}, nil }

func (claim) settle() {}

func (claim) pseudo() bool { return false }

func (claim) release() {}
