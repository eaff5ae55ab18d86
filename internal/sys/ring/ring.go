// Package ring keeps a value for each of the most recent frames.
package ring

// Ring is made with the number of frames to keep as its length.
type Ring[T any] []slot[T]

type slot[T any] struct {
	tag   int64 // one more than the frame; 0 while empty
	value T
}

// At returns a frame's value, or nil if it is not there.
func (r Ring[T]) At(frame int64) *T {
	if frame < 0 {
		return nil
	}
	if s := &r[frame%int64(len(r))]; s.tag == frame+1 {
		return &s.value
	}
	return nil
}

// Put stores a frame's value in place of the oldest.
func (r Ring[T]) Put(frame int64, value T) {
	r[frame%int64(len(r))] = slot[T]{frame + 1, value}
}

// Drop forgets a frame's value.
func (r Ring[T]) Drop(frame int64) {
	if r.At(frame) != nil {
		r[frame%int64(len(r))] = slot[T]{}
	}
}
