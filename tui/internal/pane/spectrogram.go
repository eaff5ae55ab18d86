package pane

import (
	"strconv"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/spectrum"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// spectrogram draws a frame of the input in each column, in shades that need no colour.
type spectrogram struct {
	analyser *spectrum.Analyser
	powers   []float32 // by column, then band
}

var shades = [...]rune{'█', '▓', '▒', '░'}

const (
	shadeStep = 6    // in power, from one shade to the next
	quietest  = 1e-4 // the darkest shade's power, at least, so that a pause stays blank
)

func (s *spectrogram) draw(area screen.Area, plot screen.Plot, points []view.Point) {
	if s.analyser == nil {
		s.analyser = spectrum.NewAnalyser(hw.FrameSamples)
	}
	labels, inside := area.SplitLeft(labelWidth)
	bands := inside.Height
	labels.Text(0, 0, "kHz", screen.Dim)
	const highest = hw.SampleRate / 2000
	for kHz := 1; kHz < highest; kHz++ {
		labels.TextRight(labelWidth-1, bands-1-kHz*bands/highest, strconv.Itoa(kHz), screen.Dim)
	}

	s.powers = append(s.powers[:0], make([]float32, inside.Width*bands)...)
	strongest, next := float32(quietest), 0
	for _, point := range points {
		// Zoomed in, a frame fills several columns; zoomed out, most frames are passed over.
		from, _ := plot.Cell(point.X-0.5, 0)
		to, _ := plot.Cell(point.X+0.5, 0)
		if !point.HasAudio || to < next || to >= inside.Width {
			continue
		}
		from, next = max(from, next), to+1
		first := s.powers[from*bands:][:bands]
		strongest = max(strongest, s.measure(first, point.Row))
		for column := from + 1; column <= to; column++ {
			copy(s.powers[column*bands:], first)
		}
	}
	for i, power := range s.powers {
		least := strongest
		for _, shade := range shades {
			least /= shadeStep
			if power > least {
				inside.Set(i/bands, bands-1-i%bands, shade, screen.Dim)
				break
			}
		}
	}
}

// measure gives each band the power of its strongest bin, and returns the greatest.
func (s *spectrogram) measure(bands []float32, row *bench.Row) (strongest float32) {
	var samples [hw.FrameSamples]float32
	powers := s.analyser.Powers(mulaw.AppendSamples(samples[:0], row.Audio[:]))
	for bin, power := range powers {
		band := bin * len(bands) / len(powers)
		bands[band], strongest = max(bands[band], power), max(strongest, power)
	}
	return strongest
}
