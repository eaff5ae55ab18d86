package stretch

import "lab7720/internal/dsp/vec"

const (
	// silence is an energy far below that of any recording's noise.
	silence = 1e-20
	// rounding is the share of an energy that may be left over when its samples
	// have slid out of the sum.
	rounding = 1e-6
)

// correlate sets each dst[k] to the sum of the products of piece and along[k:],
// as far as both go, over all channels.
func correlate(dst []float32, piece, along planes, scratch *[]float32) {
	correlateChannel(dst, piece[0], along[0])
	for c := 1; c < len(piece); c++ {
		correlateChannel(resize(scratch, len(dst)), piece[c], along[c])
		vec.Add(dst, dst, *scratch)
	}
}

func correlateChannel(dst, piece, along []float32) {
	together := min(len(dst), len(along)-len(piece)+1) // lags at which all of piece counts
	if together < vec.Group {
		together = 0
	}
	for lag := 0; lag < together; lag += vec.Group {
		first := min(lag, together-vec.Group)
		vec.CorrelateGroup((*[vec.Group]float32)(dst[first:]), piece, along[first:])
	}
	for lag := together; lag < len(dst); lag++ {
		dst[lag] = vec.Dot(piece[:min(len(piece), len(along)-lag)], along[lag:])
	}
}

// slidingEnergies sets each dst[k] to the energy of length frames from k on, and
// a trace more so that silence can be divided by.
func slidingEnergies(dst []float32, along planes, length int) {
	clear(dst)
	for _, channel := range along {
		whole := channel[:length+len(dst)-1]
		energy := float32(vec.Dot(whole[:length], whole)*(1+rounding)) + silence
		dst[0] += energy
		entering := whole[length:]
		leaving, rest := whole[:len(entering)], dst[1:][:len(entering)]
		for i, sample := range entering {
			energy += float32((sample - leaving[i]) * (sample + leaving[i]))
			rest[i] += energy
		}
	}
}

// overlapEnergies is slidingEnergies for a piece that overhangs the end of
// along. Each is scaled by the share of the piece's energy that overlaps.
func overlapEnergies(dst []float32, piece, along planes) {
	power := func(p planes, frame int) (sum float64) {
		for _, channel := range p {
			if frame < len(channel) {
				sum += float64(channel[frame] * channel[frame])
			}
		}
		return sum
	}
	length := piece.frames()
	var ofPiece, ofAlong float64
	for i := range min(length, along.frames()) {
		ofPiece, ofAlong = ofPiece+power(piece, i), ofAlong+power(along, i)
	}
	whole, floor := ofPiece+silence, float64(ofAlong*rounding)+silence
	for lag := range dst {
		dst[lag] = float32((ofAlong + floor) * (ofPiece/whole + rounding))
		ofAlong += power(along, lag+length) - power(along, lag)
		if overlap := along.frames() - lag; 0 < overlap && overlap <= length {
			ofPiece -= power(piece, overlap-1)
		}
	}
}
