package viterbi

// context lists the frames that the judge reads, relative to the one it judges.
var context = [...]int{-9, -5, -3, -2, -1, 0, 1, 2, 3, delay}

const (
	stepSize    = summarySize + 6
	judgeInputs = len(context)*stepSize + 2*sceneSize
)

// describePath fills the judge's inputs, for the frame of delay frames ago.
func (p *path) describePath(f []float32) {
	judged, level := p.best[delay], p.column(delay).level
	for _, offset := range context {
		age := delay - offset
		column, n := p.column(age), p.best[age]
		*(*[summarySize]float32)(f) = [summarySize]float32(column.summaries[p.places[age]*summarySize:])
		*(*[stepSize - summarySize]float32)(f[summarySize:]) = [...]float32{
			clamp(n.odds, -8, 8) / 4,
			2*n.chance - 1,
			2*column.unvoiced - 1,
			clamp(4*(n.octave-judged.octave), -1.5, 1.5),
			4 * sqrt(min(abs(n.octave-p.best[age+1].octave), 0.25)),
			clamp(column.level-level, -9, 9) / 3,
		}
		f = f[stepSize:]
	}
	copy(f, p.column(delay).scene[:])
	copy(f[sceneSize:], p.column(0).scene[:])
}

// estimate is the judgement of one instant.
type estimate struct {
	hz      float32 // on the best path, voiced or not
	voicing float32 // log odds that there is a pitch
	right   float32 // and that, if there is, hz is it
}

// decide takes the answer that is more likely to be right, and gives that chance.
func (e estimate) decide() (voiced bool, confidence float32) {
	voicing := chance(e.voicing)
	pitched := voicing * chance(e.right)
	return pitched > 1-voicing, max(pitched, 1-voicing)
}

// midway returns the estimate between two frames. It never invents a pitch
// between two notes.
func midway(a, b estimate) estimate {
	const glide = 1.1
	middle := a
	if b.voicing > a.voicing {
		middle = b
	}
	middle.voicing = logOdds((chance(a.voicing) + chance(b.voicing)) / 2)
	if max(a.hz, b.hz) < glide*min(a.hz, b.hz) {
		middle.hz = (a.hz + b.hz) / 2
	}
	return middle
}
