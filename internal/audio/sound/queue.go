package sound

import (
	"math"
	"sync"
)

// queue passes samples between goroutines without blocking either. When it is
// full, the oldest give way.
type queue struct {
	limit int

	mu      sync.Mutex
	samples []float32
}

func (q *queue) put(samples []float32) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.samples = append(q.samples, samples[max(0, len(samples)-q.limit):]...)
	q.samples = q.samples[max(0, len(q.samples)-q.limit):]
}

func (q *queue) take(dst []float32) int {
	q.mu.Lock()
	defer q.mu.Unlock()
	n := copy(dst, q.samples)
	q.samples = q.samples[n:]
	return n
}

func (q *queue) length() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.samples)
}

func (q *queue) clear() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.samples = nil
}

// signal wakes one goroutine, now or when it next waits.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// limited keeps a sample within full scale, and makes NaN silent.
func limited(sample float32) float32 {
	if math.IsNaN(float64(sample)) {
		return 0
	}
	return min(max(sample, -1), 1)
}
