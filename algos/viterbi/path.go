package viterbi

import "math"

// history is a power of two above delay.
const history = 16

// The cost of a change of pitch between two frames.
const (
	jumpFree  = 0.015 // octaves
	jumpCost  = 2     // for each octave beyond
	jumpLimit = 3
)

// path is the Viterbi search for the cheapest run of candidates. It has no
// unvoiced state: it finds the best pitch there is, and voicing is judged along it.
type path struct {
	columns [history]column
	newest  uint
	best    int32 // in the newest column
}

func (p *path) column(age uint) *column { return &p.columns[(p.newest-age)%history] }

// open returns the column to fill for a new frame.
func (p *path) open() *column {
	p.newest++
	return p.column(0)
}

// extend joins the opened column to the paths. It returns the end of the best
// one, and the size in octaves of its last step.
func (p *path) extend() (end candidate, jump float32) {
	now, before := p.column(0).candidates(), p.column(1)
	if before.count == 0 {
		before.offer(noPeak)
	}
	lowest := float32(math.MaxFloat32)
	for i := range now {
		next, least := &now[i], float32(math.MaxFloat32)
		for j, last := range before.candidates() {
			if cost := last.cost + clamp(jumpCost*(abs(next.octave-last.octave)-jumpFree), 0, jumpLimit); cost < least {
				least, next.from = cost, int32(j)
			}
		}
		next.cost += least
		if next.cost < lowest {
			lowest, p.best = next.cost, int32(i)
		}
	}
	for i := range now {
		now[i].cost -= lowest
	}
	end = now[p.best]
	return end, abs(end.octave - before.slots[end.from].octave)
}

// decide returns the lag that the best path had delay frames ago.
func (p *path) decide() float32 {
	at := p.best
	for age := range uint(delay) {
		at = p.column(age).slots[at].from
	}
	return p.column(delay).slots[at].lag
}
