package viterbi

import (
	"encoding/binary"
	"math/bits"

	"lab7720/internal/dsp/vec"
)

const (
	candidateCount = 8

	// The correlations hold periods between these lags: 40 to 2300 Hz.
	shortestLag = 3
	spectralLag = 200
	// longestLag is a little more than the period of pitch.LowestHz.
	longestLag = 424
)

// candidate is a period that a frame may have. The range that the user asked for
// plays no part in finding them, so that a note outside it is known for what it is.
type candidate struct {
	lag      float32 // in samples
	strength float32 // of its peak in the correlations
	rival    float32 // the strongest peak at a shorter lag, of which it may be a multiple
}

type candidates [candidateCount]candidate

// picker finds a frame's candidates: the peaks of the correlations, strongest
// first, and last the strongest partial, in case it is all there is.
type picker struct {
	sum   row
	marks [bins / 8]byte // a bit for each lag
	peaks [bins / 2]candidate
	deep  deepSearch
}

func (p *picker) pick(into *candidates, s *spectrum, b *bands) {
	vec.Mix(p.sum[:], s.correlation[long][:], s.correlation[short][:], 1, 0.5)
	peaks := into[:candidateCount-1]
	for i := range peaks {
		peaks[i] = candidate{lag: spectralLag - 10*float32(i), strength: -0.1} // for want of a peak
	}
	all := p.findPeaks()
	for _, peak := range all {
		offer(peaks, peak)
	}
	// A high note has more multiples than there are places, each about as strong.
	const almost = 0.6
	for _, peak := range all {
		if peak.strength > almost*peaks[0].strength {
			if peak.strength < peaks[len(peaks)-1].strength {
				peaks[len(peaks)-1] = peak
			}
			break
		}
	}
	if lag := p.deep.find(b); lag > 0 {
		peaks[len(peaks)-2] = candidate{lag: lag, rival: peaks[0].strength}
	}

	power := s.power[long][s.strongest-1:]
	shift, _ := vertex(log2(power[0]), log2(power[1]), log2(power[2]))
	lag := fftSize / (float32(s.strongest) + clamp(shift, -0.5, 0.5))
	into[len(peaks)] = candidate{lag: lag, strength: p.sum.between(lag)}
}

// findPeaks returns the positive peaks of the sum, shortest lag first.
func (p *picker) findPeaks() []candidate {
	found, rival := p.peaks[:0], float32(0)
	vec.MarkPeaks(p.marks[:spectralLag/vec.Lanes+1], p.sum[shortestLag-1:])
	for at := 0; at < len(p.marks); at += 8 {
		for marks := binary.LittleEndian.Uint64(p.marks[at:]); marks != 0; marks &= marks - 1 {
			lag := shortestLag + 8*at + bits.TrailingZeros64(marks)
			shift, height := vertex(p.sum[lag-1], p.sum[lag], p.sum[lag+1])
			found = append(found, candidate{float32(lag) + shift, height, rival})
			rival = max(rival, height)
		}
	}
	return found
}

// offer keeps the strongest candidates, in order.
func offer(kept []candidate, offered candidate) {
	at := len(kept) - 1
	if offered.strength <= kept[at].strength {
		return
	}
	for ; at > 0 && offered.strength > kept[at-1].strength; at-- {
		kept[at] = kept[at-1]
	}
	kept[at] = offered
}
