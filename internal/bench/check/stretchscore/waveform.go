package stretchscore

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"lab7720/internal/dsp/vec"
)

const (
	minPeriod, maxPeriod = 20, 143

	order      = 16     // of the predictor that whitens clicks
	clickRatio = 2.8184 // 9 dB
	audible    = 0.005  // of the input's highest sample
)

// leans favour short periods by 8 % an octave, since multiples correlate as well.
var leans = func() (leans [maxPeriod + 1]float64) {
	for lag := minPeriod; lag <= maxPeriod; lag++ {
		leans[lag] = 1 - 0.08*math.Log2(float64(lag)/minPeriod)
	}
	return leans
}()

var predictorTaper = hann(window + order)

// periodAt returns the pitch period around a sample, and the highest normalised
// autocorrelation there.
func (s Signal) periodAt(centre int) (period, peak float64) {
	var buffer [window + maxPeriod]float32
	piece := s.cut(buffer[:], centre)
	period, best := minPeriod, 0.0
	for lag := minPeriod; lag <= maxPeriod; lag++ {
		both := piece[len(piece)/2-(window+lag)/2:]
		early, late := both[:window], both[lag:][:window]
		likeness := float64(vec.Dot(early, late)) / math.Sqrt(float64(vec.Dot(early, early))*float64(vec.Dot(late, late))+1)
		peak = max(peak, likeness)
		if likeness*leans[lag] > best {
			period, best = float64(lag), likeness*leans[lag]
		}
	}
	return period, peak
}

// hasClick reports whether a hop of the output holds a spike well above any in
// the input's window. The input's own predictor whitens both.
func (o *Original) hasClick(source int, output Signal, centre int) bool {
	var before [window + order]float32
	var after [hop + order]float32
	filter := whitener(o.cut(before[:], source))
	whitenedPeak := func(x []float32) float32 {
		var white [window]float32
		vec.Correlate(white[:len(x)-order], filter[:], x)
		return peak(white[:len(x)-order])
	}
	return whitenedPeak(output.cut(after[:], centre)) > max(clickRatio*whitenedPeak(before[:]), audible*o.peak)
}

// whitener returns the inverse filter of x by Levinson's recursion, oldest tap first.
func whitener(x []float32) (filter [order + 1]float32) {
	var tapered [window + order]float64
	for n, sample := range x {
		tapered[n] = float64(sample * predictorTaper[n])
	}
	var r [order + 1]float64
	for lag := range r {
		r[lag] = floats.Dot(tapered[lag:], tapered[:len(tapered)-lag])
	}
	a, left := [order + 1]float64{1}, r[0]*(1+1e-5)+1 // a trace of noise keeps it well posed
	for i := 1; i <= order; i++ {
		var sum float64
		for j := range i {
			sum += a[j] * r[i-j]
		}
		reflection, before := -sum/left, a
		for j := 1; j <= i; j++ {
			a[j] += reflection * before[i-j]
		}
		left *= 1 - reflection*reflection
	}
	for i, tap := range a {
		filter[order-i] = float32(tap)
	}
	return filter
}

func peak(x []float32) (highest float32) {
	for _, sample := range x {
		if size := float32(math.Abs(float64(sample))); size > highest {
			highest = size
		}
	}
	return highest
}
