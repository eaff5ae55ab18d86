package viterbi

// The networks are fitted to be right most often. The rules here settle the
// plain cases, in which a user expects no error at all, whatever the fit.

// plainOdds are the log odds that a rule gives its answer.
const plainOdds = 4

// estimate judges the frame of delay frames ago.
func (d *detector) estimate() estimate {
	const hopeless = -3 // log odds of voicing, under which the pitch is never shown
	d.path.describePath(d.judge.Layers[0])
	odds, column := d.judge.Run(), d.path.column(delay)
	e := estimate{hz: rate / d.path.best[delay].lag, voicing: odds[0], right: odds[1]}
	if voiced, _ := e.decide(); !voiced {
		if hz := d.plainNote(column); hz > 0 {
			e = estimate{hz, plainOdds, plainOdds}
		}
	}
	switch {
	case e.voicing < hopeless:
	case d.scene.isHum(column.level), d.aliases.onlyAliases(d.analysed-1-delay, d.bands.span(whole, -delay*hop-hop/2, hop)):
		e.voicing = -plainOdds
	default:
		period, _ := measure(d.bands, rate/e.hz)
		e.hz = rate / period
	}
	return e
}

// plainNote returns the pitch of a frame that repeats clearly and is about the
// loudest sound there is, or 0. Only faint mains hum is like that and no note.
func (d *detector) plainNote(c *column) (hz float32) {
	const (
		near, clearly = 3, 0.95 // under the loudest, and the correlation that is then enough
		far, exactly  = 5, 0.99
		faint         = -10 // 30 dB under full scale
	)
	under := max(d.scene.loudest, d.scene.voiceLevel.value) - c.level
	if under > far {
		return 0
	}
	period, height := measure(d.bands, c.nodes[0].lag)
	hz = rate / period
	if height < exactly && (height < clearly || under > near || c.level < faint) || fromMains(hz) < 1.5 && c.level < faint {
		return 0
	}
	return hz
}

// fromMains returns how many Hz a pitch is from that of the mains.
func fromMains(hz float32) float32 { return min(abs(hz-50), abs(hz-60)) }

// isHum reports whether a level is far under the voice's, and no more than the noise floor.
func (s *scene) isHum(level float32) bool {
	const far, steady = 8.3, 1 // 25 dB and 3 dB
	return s.trust > 0.5 && level < s.voiceLevel.value-far && level < s.floor+steady
}

// measure refines a period in the frame of delay frames ago. If the waveform
// repeats exactly, and just as well in a fraction of that, it takes the fraction.
func measure(b *bands, period float32) (refined, height float32) {
	const exactly, slack, shortest = 0.99, 0.0003, 5
	period, height = refine(b, period)
	for _, parts := range [...]float32{2, 2, 3, 5} {
		if height < exactly || period < parts*shortest {
			break
		}
		if _, other := climb(b, bandFor(period), period/parts); other > height-slack {
			period, height = refine(b, period/parts)
		}
	}
	return period, height
}
