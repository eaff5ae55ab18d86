package tracer

import (
	"math"
	"strconv"
)

// Concert pitch: A4.
const (
	concertKey = 49
	concertHz  = 440
)

// Key returns the piano key nearest to a pitch, and by how many cents the pitch
// is sharp of it. Keys go on past the piano's 1 to 88. What is no pitch, such as
// an unvoiced frame's 0 Hz, gives 0 and 0.
func Key(hz float64) (key int, cents float64) {
	if !(hz > 0) || math.IsInf(hz, 1) {
		return 0, 0
	}
	exact := concertKey + 12*(math.Log2(hz)-math.Log2(concertHz))
	nearest := math.Round(exact)
	return int(nearest), 100 * (exact - nearest)
}

// KeyHz returns a key's pitch in equal temperament: 440 Hz for key 49.
func KeyHz(key int) float64 { return concertHz * math.Exp2(float64(key-concertKey)/12) }

// KeyName returns a key's name, such as "A4" for 49 and "C#5" for 53.
func KeyName(key int) string {
	const keyC0 = -8
	names := [...]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}
	octave, step := (key-keyC0)/12, (key-keyC0)%12
	if step < 0 {
		octave, step = octave-1, step+12
	}
	return names[step] + strconv.Itoa(octave)
}
