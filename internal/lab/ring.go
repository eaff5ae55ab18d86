package lab

// ring keeps a value for each of the most recent frames.
type ring[T any] []slot[T]

type slot[T any] struct {
	tag   int64 // one more than the frame; 0 while empty
	value T
}

// at returns a frame's value, or nil if it is not there.
func (r ring[T]) at(frame int64) *T {
	if frame < 0 {
		return nil
	}
	if s := &r[frame%int64(len(r))]; s.tag == frame+1 {
		return &s.value
	}
	return nil
}

// put stores a frame's value in place of the oldest.
func (r ring[T]) put(frame int64, value T) *T {
	s := &r[frame%int64(len(r))]
	s.tag, s.value = frame+1, value
	return &s.value
}
