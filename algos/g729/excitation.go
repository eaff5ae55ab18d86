package g729

const (
	longestDelay   = 143
	pastExcitation = longestDelay + 1 + pitchTaps/2

	leastSharpening, mostSharpening = 3277, 13017 // 0.2 and 0.8 in Q14
	leastEnergy                     = -14336      // -14 dB in Q10
)

// gainEntry is one codebook's share of the two gains.
type gainEntry struct {
	pitch      int64 // Q14
	correction int64 // to the predicted gain of the pulses, Q13
}

// excitation makes the input of the synthesis filter: its own past, repeated at
// the pitch delay, plus four pulses.
type excitation struct {
	signal [pastExcitation + half]int64

	delay, thirds int // the delay is delay + thirds/3 samples
	heldDelay     int // for when the next is lost
	sharpening    int64
	pitchGain     int64    // Q14
	pulseGain     int64    // Q1
	energies      [4]int64 // of the gain corrections, newest first
	noise         uint16
}

func newExcitation() excitation {
	return excitation{
		heldDelay:  60,
		sharpening: leastSharpening,
		energies:   [4]int64{leastEnergy, leastEnergy, leastEnergy, leastEnergy},
		noise:      21845,
	}
}

func (e *excitation) newest() *block { return (*block)(e.signal[pastExcitation:]) }

// scaleDown scales the whole signal down after the synthesis has overflowed.
func (e *excitation) scaleDown() {
	for n := range e.signal {
		e.signal[n] >>= 2
	}
}

func (e *excitation) receiveDelay(code int) {
	const fractionalCodes = 197
	if code < fractionalCodes {
		e.delay = (code+2)/3 + 19
		e.thirds = code - 3*e.delay + 58
	} else {
		e.delay, e.thirds = code-112, 0
	}
	e.heldDelay = e.delay
}

func (e *excitation) receiveRelativeDelay(code int) {
	step := (code+2)/3 - 1
	e.delay, e.thirds = min(max(e.delay-5, 20), 134)+step, code-2-3*step
	e.heldDelay = e.delay
}

func (e *excitation) holdDelay() {
	e.delay, e.thirds = e.heldDelay, 0
	e.heldDelay = min(e.heldDelay+1, longestDelay)
}

func (e *excitation) receive(f filters, code halfCode) {
	var pulses block
	e.place(&pulses, code.positions, code.signs)
	a, b := gainsA[code.gainA], gainsB[code.gainB]
	correction := a.correction + b.correction
	e.pitchGain, e.pulseGain = a.pitch+b.pitch, e.correctedGain(&pulses, correction)
	whole, fraction := log2(correction)
	e.remember(decibelsPerOctave * clamp16(((whole-13)<<15+fraction)>>2) >> 15)
	e.mix(f, &pulses)
}

// conceal uses random pulses, and lets the gains die away.
func (e *excitation) conceal(f filters) {
	const pitchDecay, pulseDecay, energyDecay = 29491, 32111, 4096 // 0.9, 0.98 and 4 dB
	var pulses block
	e.place(&pulses, e.random(), e.random())
	e.pitchGain, e.pulseGain = pitchDecay*e.pitchGain>>15, pulseDecay*e.pulseGain>>15
	mean := (e.energies[0] + e.energies[1] + e.energies[2] + e.energies[3]) >> 2
	e.remember(max(mean-energyDecay, leastEnergy))
	e.mix(f, &pulses)
}

func (e *excitation) random() int {
	e.noise = 31821*e.noise + 13849
	return int(e.noise)
}

// place sets four pulses (Q13) and their echoes at the pitch delay.
func (e *excitation) place(pulses *block, positions, signs int) {
	const tracks = 5
	for i, at := range [...]int{
		tracks * (positions & 7),
		tracks*(positions>>3&7) + 1,
		tracks*(positions>>6&7) + 2,
		tracks*(positions>>10&7) + 3 + positions>>9&1,
	} {
		pulses[at] = -8192 + int64(signs>>i&1)*(8192+8191)
	}
	for n := e.delay; n < half; n++ {
		pulses[n] += e.sharpening * pulses[n-e.delay] >> 14
	}
}

// decibelsPerOctave is 10 log10(2) in Q13.
const decibelsPerOctave = 24660

// correctedGain predicts the pulses' gain from the energies before, and corrects it.
func (e *excitation) correctedGain(pulses *block, correction int64) int64 {
	const meanLevel, octavesPerDecibel = 1042816, 5439
	whole, fraction := log2(energy(pulses[:]))
	level := (meanLevel - decibelsPerOctave*whole + -decibelsPerOctave*fraction>>15) << 10
	for age, weight := range &energyPredictor {
		level += weight * e.energies[age]
	}
	octaves := octavesPerDecibel * (level >> 15) >> 8
	return clamp16(shiftDown(correction>>1*pow2(octaves&0x7FFF), 25-int(octaves>>15)))
}

func (e *excitation) remember(energy int64) {
	e.energies = [4]int64{energy, e.energies[0], e.energies[1], e.energies[2]}
}

// mix makes the next half frame of the signal.
func (e *excitation) mix(f filters, pulses *block) {
	copy(e.signal[:], e.signal[half:])
	whole, phase := e.delay, -e.thirds
	if phase < 0 {
		whole, phase = whole+1, phase+3
	}
	f.repeat(e.signal[pastExcitation-whole-pitchTaps/2+1:], phase)
	newest, pitchGain, pulseGain := e.newest(), e.pitchGain, e.pulseGain
	for n, repeated := range newest {
		newest[n] = clamp16(round(pitchGain*repeated+pulseGain*pulses[n], 14))
	}
	e.sharpening = min(max(pitchGain, leastSharpening), mostSharpening)
}
