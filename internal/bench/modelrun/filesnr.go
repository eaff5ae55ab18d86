package modelrun

import "math"

const (
	framesPerSecond = 50
	loudDB          = 20  // frames within this of the loudest count
	binsPerDB       = 100 // of level
	// silence keeps the SNR of a perfect frame finite.
	silence = 1e-20
)

// fileSNR measures the output against the input as it was given: at its own rate,
// with its offset, its hum and all above 4 kHz. The loudest frame is known only
// at the end, so frames are summed by level, which keeps memory flat.
type fileSNR struct {
	frameSamples int
	waiting      []float32 // input whose output is still to come
	count        int       // samples in the frame so far
	power, noise float64
	byLevel      map[int]tally
}

type tally struct{ frames, decibels float64 }

func newFileSNR(rate int) *fileSNR {
	return &fileSNR{frameSamples: rate / framesPerSecond, byLevel: map[int]tally{}}
}

func (m *fileSNR) expect(input []float32) { m.waiting = append(m.waiting, input...) }

// compare takes output, which must not run ahead of the input.
func (m *fileSNR) compare(output []float32) {
	for n, made := range output {
		wanted := float64(m.waiting[n])
		missed := wanted - float64(made)
		m.power, m.noise, m.count = m.power+wanted*wanted, m.noise+missed*missed, m.count+1
		if m.count == m.frameSamples {
			m.endFrame()
		}
	}
	m.waiting = m.waiting[len(output):]
}

func (m *fileSNR) endFrame() {
	if m.power > 0 {
		level := int(math.Round(binsPerDB * 10 * math.Log10(m.power)))
		sum := m.byLevel[level]
		m.byLevel[level] = tally{sum.frames + 1, sum.decibels + 10*math.Log10((m.power+silence)/(m.noise+silence))}
	}
	m.power, m.noise, m.count = 0, 0, 0
}

// mean returns the segmental SNR of the loud frames, if any whole frame had sound.
func (m *fileSNR) mean() (decibels float64, ok bool) {
	if len(m.byLevel) == 0 {
		return 0, false
	}
	loudest := math.MinInt
	for level := range m.byLevel {
		loudest = max(loudest, level)
	}
	var sum tally
	for level := loudest - loudDB*binsPerDB; level <= loudest; level++ {
		sum = tally{sum.frames + m.byLevel[level].frames, sum.decibels + m.byLevel[level].decibels}
	}
	return sum.decibels / sum.frames, true
}
