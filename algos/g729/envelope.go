package g729

// spectrum holds line spectral frequencies (Q13 radians), their cosines (Q15),
// or a weight for each.
type spectrum [order]int64

// envelope decodes the prediction filter.
type envelope struct {
	frequencies spectrum
	mode        int
	history     [4]spectrum // codebook vectors, newest first
	cosines     spectrum    // of the frame before
}

func newEnvelope() envelope {
	even := spectrum{2339, 4679, 7018, 9358, 11698, 14037, 16377, 18717, 21056, 23396}
	return envelope{
		frequencies: even,
		history:     [4]spectrum{even, even, even, even},
		cosines:     spectrum{30000, 26000, 21000, 15000, 8000, 0, -8000, -15000, -21000, -26000},
	}
}

func (e *envelope) receive(code spectrumCode) {
	var vector spectrum
	for j := range vector {
		second := code.low
		if j >= order/2 {
			second = code.high
		}
		vector[j] = int64(lsfStage1[code.first][j]) + int64(lsfStage2[second][j])
	}
	vector.spread(10)
	vector.spread(5)
	e.mode = code.mode
	for j, value := range &vector {
		e.frequencies[j] = (value*lsfCurrent[e.mode][j] + e.predicted(j)) >> 15
	}
	e.frequencies.stabilise()
	e.remember(&vector)
}

// conceal keeps the frequencies, and works out the vector that would have given them.
func (e *envelope) conceal() {
	var vector spectrum
	for j, frequency := range &e.frequencies {
		vector[j] = clamp16((frequency<<15 - e.predicted(j)) >> 15 * lsfCurrentInverse[e.mode][j] >> 12)
	}
	e.remember(&vector)
}

func (e *envelope) predicted(j int) (sum int64) {
	for age := range e.history {
		sum += e.history[age][j] * lsfPredictor[e.mode][age][j]
	}
	return sum
}

func (e *envelope) remember(vector *spectrum) {
	copy(e.history[1:], e.history[:])
	e.history[0] = *vector
}

// spread pushes apart the neighbours that are closer than gap.
func (s *spectrum) spread(gap int64) {
	for j := 1; j < order; j++ {
		if excess := (s[j-1] - s[j] + gap) >> 1; excess > 0 {
			s[j-1] -= excess
			s[j] += excess
		}
	}
}

// stabilise puts the frequencies in order and apart. The standard makes one
// pass of swaps, not a full sort.
func (s *spectrum) stabilise() {
	const lowest, leastGap, highest = 40, 321, 25681
	for j := 1; j < order; j++ {
		if s[j] < s[j-1] {
			s[j], s[j-1] = s[j-1], s[j]
		}
	}
	s[0] = max(s[0], lowest)
	for j := 1; j < order; j++ {
		s[j] = max(s[j], s[j-1]+leastGap)
	}
	s[order-1] = min(s[order-1], highest)
}

// coefficients returns the filter of each half of the frame. Call it once a frame.
func (e *envelope) coefficients() [2]polynomial {
	const tableStepsPerRadian = 20861 // 2/pi in Q15
	var between spectrum
	for j, frequency := range &e.frequencies {
		position := tableStepsPerRadian * frequency >> 15
		i := min(int(position>>8), len(cosine)-1)
		now := cosine[i] + cosineSlope[i]*(position&0xFF)>>12
		between[j], e.cosines[j] = now>>1+e.cosines[j]>>1, now
	}
	return [2]polynomial{between.polynomial(), e.cosines.polynomial()}
}

// polynomial turns cosines into the filter's coefficients.
func (s *spectrum) polynomial() (a polynomial) {
	even, odd := s.expand(0), s.expand(1)
	a[0] = unity
	for i := 1; i <= order/2; i++ {
		symmetric, antisymmetric := even[i]+even[i-1], odd[i]-odd[i-1]
		// The standard keeps only the low 16 bits.
		a[i] = int64(int16(round(symmetric+antisymmetric, 13)))
		a[order+1-i] = int64(int16(round(symmetric-antisymmetric, 13)))
	}
	return a
}

// expand multiplies out 1 - 2x/z + 1/z^2 for every second cosine x. The product
// is symmetric, so half of it is enough (Q24).
func (s *spectrum) expand(first int) (f [order/2 + 1]int64) {
	f[0], f[1] = 1<<24, -s[first]<<10
	for i := 2; i < len(f); i++ {
		x := s[first+2*(i-1)]
		f[i] = f[i-2]
		for j := i; j >= 2; j-- {
			f[j] = clamp32(f[j] + f[j-2] - 2*wideProduct(f[j-1], x))
		}
		f[1] -= x << 10
	}
	return f
}
