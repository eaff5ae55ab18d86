package g729

import "math"

// The postfilter's zeros and poles are the synthesis filter's poles, pulled in
// by 0.55 and by 0.7.
var zeroDamping, poleDamping = powers(18022), powers(22938)

func powers(factor int64) (p polynomial) {
	p[1] = factor
	for i := 2; i <= order; i++ {
		p[i] = round(p[i-1]*factor, 15)
	}
	return p
}

func (a *polynomial) damped(by *polynomial) (damped polynomial) {
	damped[0] = a[0]
	for i := 1; i <= order; i++ {
		damped[i] = round(a[i]*by[i], 15)
	}
	return damped
}

// postfilter deepens the valleys between harmonics and between formants, where
// the coding noise is heard, and keeps the level as it was.
type postfilter struct {
	residual [longestDelay + half]int64
	quarter  [longestDelay + half]int64 // of the residual, so that its products fit
	lastTilt int64                      // the input sample before this half
	formants delayLine
	level    int64 // Q12
}

func (p *postfilter) apply(f filters, out *block, speech *delayLine, a *polynomial, delay int) {
	zeros, poles := a.damped(&zeroDamping), a.damped(&poleDamping)
	copy(p.residual[:], p.residual[half:])
	copy(p.quarter[:], p.quarter[half:])
	residual := (*block)(p.residual[longestDelay:])
	f.allZero(residual, speech, &zeros)
	for n, value := range residual {
		p.quarter[longestDelay+n] = value >> 2
	}

	p.emphasisePitch(f, out, delay)
	p.removeTilt(out, tilt(f, &zeros, &poles))
	p.formants.advance()
	f.allPole(p.formants[:], out[:], &poles)
	p.restoreLevel(out, p.formants.newest(), speech.newest())
}

// emphasisePitch adds to the residual its best match from about a delay ago.
func (p *postfilter) emphasisePitch(f filters, out *block, delay int) {
	const lags = 7
	longest := min(delay-lags/2, longestDelay-lags+1) + lags - 1
	now := p.quarter[longestDelay:]
	var matches [lags]int64 // from the longest lag down
	f.correlate(matches[:], now, p.quarter[longestDelay-longest:][:half+lags-1])
	best := 0
	for i, match := range &matches {
		if match >= matches[best] {
			best = i
		}
	}
	then := longestDelay - longest + best
	presentGain, pastGain, periodic := pitchGains(max(matches[best], 0), energy(p.quarter[then:][:half]), energy(now))
	*out = block(p.residual[longestDelay:])
	if periodic {
		for n, past := range (*block)(p.residual[then:]) {
			out[n] = clamp16(presentGain*out[n]>>15 + pastGain*past>>15)
		}
	}
}

// pitchGains returns Q15 weights, unless the past predicts less than 3 dB of the present.
func pitchGains(match, pastEnergy, presentEnergy int64) (present, past int64, periodic bool) {
	pastEnergy, presentEnergy = clamp32(pastEnergy+1), clamp32(presentEnergy+1)
	headroom := 30 - topBit(max(match, pastEnergy, presentEnergy))
	reduce := func(x int64) int64 { return clamp16(round(x<<headroom, 16)) }
	match, pastEnergy, presentEnergy = reduce(match), reduce(pastEnergy), reduce(presentEnergy)
	if 2*match*match < pastEnergy*presentEnergy {
		return 0, 0, false
	}
	if match > pastEnergy {
		return 21845, 10923, true // two thirds and one
	}
	if total := match>>2 + pastEnergy>>1; total > 0 {
		past = ratio(match>>2, total)
	}
	return math.MaxInt16 - past, past, true
}

// tilt is 0.8 times the first reflection coefficient of zeros over poles (Q15).
func tilt(f filters, zeros, poles *polynomial) int64 {
	const length, share = 22, 26214
	var input [length]int64
	var line [order + length]int64
	copy(input[:], zeros[:])
	f.allPole(line[:], input[:], poles)
	response := line[order:]
	var next [1]int64
	f.correlate(next[:], response[:length-1], response[1:])
	if next[0]>>16 <= 0 {
		return 0
	}
	return ratio(share*(next[0]>>16)>>15, energy(response)>>16)
}

func (p *postfilter) removeTilt(x *block, tilt int64) {
	last := p.lastTilt
	for n, value := range x {
		x[n], last = clamp16(value-tilt*last>>15), value
	}
	p.lastTilt = last
}

// restoreLevel scales shaped, with a gain that glides towards the level of speech.
func (p *postfilter) restoreLevel(out, shaped, speech *block) {
	const smoothing = 29491 // 0.9
	have := quarterEnergy(shaped)
	if have == 0 {
		*out, p.level = *shaped, 0
		return
	}
	level, step := p.level, levelStep(have, quarterEnergy(speech))
	for n, value := range shaped {
		level = clamp16(smoothing*level>>15 + step)
		out[n] = clamp16(level * value >> 12)
	}
	p.level = level
}

func quarterEnergy(x *block) int64 {
	var sum int64
	for _, value := range x {
		sum += (value >> 2) * (value >> 2)
	}
	return clamp32(2 * sum)
}

// levelStep is a tenth of the square root of want/have (Q12).
func levelStep(have, want int64) int64 {
	const tenth = 3276
	if want == 0 {
		return 0
	}
	haveShift, wantShift := 29-topBit(have), 30-topBit(want)
	have, want = clamp16(round(shiftDown(have, -haveShift), 16)), clamp16(round(want<<wantShift, 16))
	quotient := clamp32(shiftDown(ratio(have, want), haveShift-wantShift-7))
	return tenth * clamp16(round(inverseSqrt(quotient), 7)) >> 15
}

// highPass is the output filter. It cuts below 100 Hz and doubles the level.
type highPass struct{ x1, x2, y1, y2 int64 }

func (h *highPass) apply(samples []int16, in *block) {
	const b0, a1, a2 = 15398, 15836, -7667
	x1, x2, y1, y2 := h.x1, h.x2, h.y1, h.y2
	samples = samples[:half]
	for n, x := range in {
		y := 4 * (wideProduct(y1, a1) + (wideProduct(y2, a2) + b0*(x-2*x1+x2)))
		if y != int64(int32(y)) { // a branch, to keep the clamp out of the feedback's delay
			y = y>>63 ^ math.MaxInt32
		}
		samples[n] = int16(clamp16(round(y, 15)))
		x1, x2, y1, y2 = x, x1, y, y1
	}
	*h = highPass{x1, x2, y1, y2}
}
