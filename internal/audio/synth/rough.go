package synth

import "math/rand/v2"

// knocks are the times, in seconds, at which the rough demo's voice is drowned.
var knocks = [...]float64{0.40, 1.10, 1.72, 2.45, 3.66, 4.32, 5.10, 6.50, 7.62, 8.32}

// RoughDemo returns the demo with a short knock in each vowel. Some make a detector
// miss a frame, which a smoother can then put right. Its pitch is still DemoPitch.
func RoughDemo() (samples []float32, rate int) {
	const knockSamples, level = 0.012 * demoRate, Peak
	samples, rate, _ = Demo()
	random := rand.New(rand.NewPCG(1985, 7720))
	for _, seconds := range knocks {
		knock := samples[int(seconds*demoRate):][:knockSamples]
		for i := range knock {
			knock[i] = level * (2*random.Float32() - 1)
		}
	}
	return samples, rate
}
