package hw

import "time"

// Timing is how a target divides its time.
type Timing struct {
	SampleRate   int   `json:"sample_rate"`
	FrameSamples int   `json:"frame_samples"`
	ClockHz      int64 `json:"clock_hz"`      // cycles a second; 0 if unknown
	Budget       int   `json:"budget_cycles"` // what Result.Cycles may reach; 0 if unknown
}

// BoardTiming returns the timing of the 1985 pitch board. A target or log that
// states none has this one.
func BoardTiming() Timing {
	return Timing{SampleRate: SampleRate, FrameSamples: FrameSamples, ClockHz: CycleBudget * SampleRate / FrameSamples, Budget: CycleBudget}
}

// OrBoard returns t, or BoardTiming if t has no rate or frame length.
func (t Timing) OrBoard() Timing {
	if t.SampleRate <= 0 || t.FrameSamples <= 0 {
		return BoardTiming()
	}
	return t
}

// Seconds returns the length of some frames, which is also when that frame starts.
func (t Timing) Seconds(frames int64) float64 {
	return float64(frames*int64(t.FrameSamples)) / float64(t.SampleRate)
}

// FrameDuration returns the length of one frame.
func (t Timing) FrameDuration() time.Duration {
	return time.Duration(t.FrameSamples) * time.Second / time.Duration(t.SampleRate)
}

// Time returns a result's time in seconds: its own, or else its frame's.
func (t Timing) Time(result *Result) float64 {
	if result.Timed {
		return result.At.Seconds()
	}
	return t.Seconds(result.Frame)
}

// AudioFrame returns the frame of audio that goes with a result.
func (t Timing) AudioFrame(result *Result) int64 {
	if result.Timed {
		return int64((result.At + t.FrameDuration()/2) / t.FrameDuration())
	}
	return result.Frame
}

// PerSample reports whether the budget, and so Result.Cycles, is for one sample
// and not for a frame.
func (t Timing) PerSample() bool {
	return t.FrameSamples > 1 && t.SampleRate > 0 && t.Budget > 0 && int64(t.Budget) == t.ClockHz/int64(t.SampleRate)
}
