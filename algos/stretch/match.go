package stretch

import "math"

// matcher finds where a piece of sound best fits another, by the paper's
// normalised cross-correlation, summed over the channels.
type matcher struct {
	decimator
	thinPiece, thinAlong, near  planes
	products, energies, scratch []float32
}

func newMatcher(c Config) matcher {
	return matcher{
		decimator: newDecimator(c.Rate),
		thinPiece: make(planes, c.Channels),
		thinAlong: make(planes, c.Channels),
		near:      make(planes, c.Channels),
	}
}

// best returns the lag, below lags, at which piece best fits along. Where piece
// overhangs the end, only the overlap counts. The best lag of the thinned
// signals is refined at their own rate.
func (m *matcher) best(piece, along planes, lags int) int {
	const fewest = 8 // thinned samples that are worth a search
	if m.factor == 1 || m.length(min(piece.frames(), along.frames()-lags)) < fewest {
		return m.search(piece, along, lags)
	}
	for c := range piece {
		m.decimate(resize(&m.thinPiece[c], m.length(piece.frames())), piece[c])
		m.decimate(resize(&m.thinAlong[c], m.length(along.frames())), along[c])
	}
	coarse := m.factor * m.search(m.thinPiece, m.thinAlong, (lags-1)/m.factor+1)
	first, last := max(coarse-m.factor+1, 0), min(coarse+m.factor, lags)
	return first + m.search(piece, m.near.cut(along, first, along.frames()), last-first)
}

// search tries every lag.
func (m *matcher) search(piece, along planes, lags int) int {
	products, energies := resize(&m.products, lags), resize(&m.energies, lags)
	correlate(products, piece, along, &m.scratch)
	if overhang := piece.frames() + lags - 1 - along.frames(); overhang > 0 {
		overlapEnergies(energies, piece, along)
	} else {
		slidingEnergies(energies, along, piece.frames())
	}
	// Signed squares keep the order of the correlations, and need no root. Their
	// bits rank as integers do, which spares the loop a branch it would mispredict.
	const sign = 1 << 31
	highest := int64(math.MaxUint32) // lag 0, unless another correlates
	for lag, product := range products {
		score := math.Float32bits(product/energies[lag]*product)&^sign | math.Float32bits(product)&sign
		highest = max(highest, int64(score)<<32|int64(^uint32(lag)))
	}
	return int(^uint32(highest))
}
