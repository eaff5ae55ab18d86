// Package axis chooses the range and the ticks of plots of pitch against time,
// for the console and for pictures alike.
package axis

import (
	"math"
	"strconv"
)

const (
	lowestHz  = 16
	semitones = 10 * 12
)

// Voice finds the range of a voice from its pitches. Its zero value is ready for use.
type Voice struct {
	counts [semitones]int
	total  int
}

// Add counts a pitch, unless it is unvoiced.
func (v *Voice) Add(hz float64) {
	if hz > 0 {
		v.counts[int(min(max(12*math.Log2(hz/lowestHz), 0), semitones-1))]++
		v.total++
	}
}

// Range returns the ends of an axis that fits the voice. It leaves out rare
// pitches that lie far from the rest, as octave errors do, and its ends move in
// steps, so that a scrolling plot holds still.
func (v *Voice) Range() (lowest, highest float64) {
	const step, narrowest = 3, 6 // semitones
	if v.total == 0 {
		return 70, 400
	}
	low, high := (v.edge(0, 1)-1)/step*step, (v.edge(semitones-1, -1)+1+step)/step*step
	for high-low < narrowest {
		low, high = low-step, high+step
	}
	return lowestHz * math.Exp2(float64(low)/12), lowestHz * math.Exp2(float64(high)/12)
}

// edge goes inwards from one end past the rare pitches, then out again over those that adjoin.
func (v *Voice) edge(end, inwards int) int {
	const rare, widestGap = 0.03, 3
	edge := end
	for passed := v.counts[edge]; float64(passed) <= rare*float64(v.total); passed += v.counts[edge] {
		edge += inwards
	}
	for at := edge; at != end-inwards && (edge-at)*inwards <= widestGap; at -= inwards {
		if v.counts[at] > 0 {
			edge = at
		}
	}
	return edge
}

// PitchTicks returns round pitches for a logarithmic axis, each at least an
// nth of its length from the others. The roundest are placed first.
func PitchTicks(lowest, highest float64, n int) (ticks []float64) {
	gap := math.Pow(highest/lowest, 1/float64(max(n, 1)))
	for _, mantissa := range [...]float64{100, 200, 400, 500, 300, 150, 700, 600, 800, 250, 120, 350, 140, 160, 180, 900, 450, 220, 280, 240, 260, 110, 130} {
		for hz := mantissa / 10; hz <= highest; hz *= 10 {
			free := hz >= lowest
			for _, tick := range ticks {
				free = free && max(hz/tick, tick/hz) >= gap
			}
			if free {
				ticks = append(ticks, hz)
			}
		}
	}
	return ticks
}

// Joins reports whether a line joins two pitches: not across a pause or an octave jump.
func Joins(previous, hz float64) bool {
	const largestStep = 1.3
	return previous > hz/largestStep && previous < hz*largestStep
}

// minutesFrom is the time in seconds past which an axis counts minutes too.
const minutesFrom = 100

// TimeUnit names the unit of the labels on an axis that ends at a time.
func TimeUnit(end float64) string {
	if end > minutesFrom {
		return "m:s"
	}
	return "s"
}

// Tick is a labelled time.
type Tick struct {
	Seconds float64
	Label   string
}

// TimeTicks returns round times, at least an nth of the axis apart, labelled in TimeUnit.
func TimeTicks(start, end float64, n int) (ticks []Tick) {
	least := (end - start) / float64(max(n, 1))
	if !(least > 0) || math.IsInf(least, 0) {
		return nil
	}
	var step float64
	for _, step = range [...]float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600} {
		if step >= least {
			break
		}
	}
	step *= math.Ceil(least / step)
	decimals := max(int(math.Ceil(-math.Log10(step)-1e-9)), 0)
	for i := range n + 1 {
		seconds := (math.Ceil(max(start, 0)/step) + float64(i)) * step
		if seconds > end {
			break
		}
		label := strconv.FormatFloat(seconds, 'f', decimals, 64)
		if end > minutesFrom {
			minutes := math.Floor(seconds/60 + 1e-9)
			// Adding 100 gives the seconds a leading zero.
			label = strconv.Itoa(int(minutes)) + ":" + strconv.FormatFloat(100+max(seconds-60*minutes, 0), 'f', decimals, 64)[1:]
		}
		ticks = append(ticks, Tick{seconds, label})
	}
	return ticks
}
