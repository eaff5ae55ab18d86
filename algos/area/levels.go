package area

const (
	leastArea = 2e-7  // a lobe of 3 ms at about -80 dB
	forget    = 0.998 // over a frame; a half in 1.7 s
)

// levels follows the largest and the smallest sustained area of late, so that
// no threshold but leastArea depends on the recording's level.
type levels struct{ loud, quiet float64 }

func (l *levels) follow(sustained float64) {
	l.loud = max(sustained, forget*l.loud, leastArea)
	l.quiet /= forget
	if l.quiet == 0 || sustained < l.quiet {
		l.quiet = sustained
	}
}

// floor is the area under which a lobe does not count.
func (l levels) floor() float64 { return max(leastArea, 0.03*l.loud) }

// faint is the area under which a lobe may well be noise.
func (l levels) faint() float64 { return max(0.15*l.loud, 4*l.quiet) }
