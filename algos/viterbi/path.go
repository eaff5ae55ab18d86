package viterbi

import (
	"math"

	"lab7720/algos/pitch"
)

const maxCandidates = 6

type candidate struct {
	lag, octave, height, cost float32
	from                      int
}

type picker struct {
	shortest, longest int
	found             []candidate
}

func newPicker(config pitch.Config) picker {
	return picker{shortest: int(rate / config.MaxHz), longest: int(math.Ceil(rate / config.MinHz))}
}

func (p *picker) pick(c correlation) []candidate {
	p.found = p.found[:0]
	for lag := p.shortest; lag <= p.longest; lag++ {
		if top := c.at(lag); top > 0 && top > c.at(lag-1) && top >= c.at(lag+1) {
			place, height := c.peak(lag)
			octave := log2(place)
			p.found = append(p.found, candidate{lag: place, octave: octave, height: height, cost: 0.03*octave - height})
		}
	}
	return p.found
}

type path struct {
	columns [delay + 1][]candidate
}

func (p *path) extend(found []candidate) candidate {
	next := append(p.columns[delay][:0], found...)
	if len(next) == 0 {
		next = append(next, candidate{})
	}
	copy(p.columns[1:], p.columns[:])
	p.columns[0] = next
	for i := range next {
		least := float32(1e9)
		for j, before := range p.columns[1] {
			if cost := before.cost + min(1.5*abs(before.octave-next[i].octave), 1); cost < least {
				least, next[i].from = cost, j
			}
		}
		next[i].cost += least * min(float32(len(p.columns[1])), 1)
	}
	best := next[p.best()]
	for i := range next {
		next[i].cost -= best.cost
	}
	return best
}

func (p *path) best() (best int) {
	for i, c := range p.columns[0] {
		if c.cost < p.columns[0][best].cost {
			best = i
		}
	}
	return best
}

func (p *path) decide() float32 {
	at := p.best()
	for _, column := range p.columns[:delay] {
		at = column[at].from
	}
	return p.columns[delay][at].lag
}
