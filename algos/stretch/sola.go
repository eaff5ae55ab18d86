package stretch

import "lab7720/internal/dsp/vec"

// splicer lays frames of the input over the end of the output.
type splicer struct {
	geometry
	warp    warp
	in, out tape
	ended   bool // no more input will come
	matcher matcher
	curve   vec.Curve
	splices []Splice

	at     int64 // the output is settled up to here, and the next frame belongs here
	offset int64 // input less output position, in the frame laid last
	behind int64 // how far before its ideal place input may still be wanted

	left, right planes // scratch views
}

func newSplicer(c Config) *splicer {
	g := c.geometry().scaled(float64(c.Rate) / paperRate)
	return &splicer{
		geometry: g,
		warp:     warp{{alpha: c.Alpha}},
		in:       newTape(c.Channels),
		out:      newTape(c.Channels),
		matcher:  newMatcher(c),
		curve:    vec.Steep, // up to six frames overlap, and the fewer are heard at once the less they ring
		behind:   int64(g.window + g.kmax),
		left:     make(planes, c.Channels),
		right:    make(planes, c.Channels),
	}
}

// reaches reports whether the input so far is sure to give output beyond the
// given frame, however the final length is rounded.
func (s *splicer) reaches(output int64) bool { return float64(output+2) <= s.warp.output(s.in.end()) }

// nextFrame returns the ideal start of the next frame in the input and the hop
// that follows it, if all that the frame might need has come.
func (s *splicer) nextFrame() (ideal int64, hop int, ready bool) {
	span := int64(s.window + s.kmax)
	ideal, alpha := s.warp.input(s.at)
	return ideal, s.hop(alpha), s.reaches(s.at+span) && ideal+span <= s.in.end()
}

// stepSOLAB lays one frame at its fixed place in the output, taken from up to
// Kmax after its ideal place in the input.
func (s *splicer) stepSOLAB() bool {
	ideal, hop, ready := s.nextFrame()
	if ready {
		s.lay(s.choose(ideal, ideal+int64(s.kmax), s.window), s.at, s.window)
		s.at += int64(hop)
	}
	return ready
}

// choose returns the start, from first to last, of the frame that best fits the
// output's loose end. As in Hejna's thesis, there is no search while the last
// frame can simply go on.
func (s *splicer) choose(first, last int64, length int) int64 {
	overlap := min(s.out.end()-s.at, int64(length))
	if onward := s.at + s.offset; overlap == 0 || first <= onward && onward <= last {
		return min(max(onward, first), last)
	}
	loose, candidates := s.out.view(s.left, s.at, s.at+overlap), s.in.view(s.right, first, last+overlap)
	return first + int64(s.matcher.best(loose, candidates, int(last-first)+1))
}

// stepSOLA lays one frame from its fixed place in the input, up to Kmax after
// its ideal place in the output. The overlap shrinks as the frame slides.
func (s *splicer) stepSOLA() bool {
	ideal, hop, ready := s.nextFrame()
	if !ready {
		return false
	}
	loose := s.out.end() - s.at
	// A short overlap would correlate well by chance, and fade too fast.
	reach := min(int64(s.kmax), max(loose-int64(s.window/4), 0))
	k := ideal - s.offset - s.at
	if k < 0 || k > reach {
		frame := s.in.view(s.left, ideal, ideal+int64(s.window))
		k = int64(s.matcher.best(frame, s.out.view(s.right, s.at, s.out.end()), int(reach)+1))
	}
	s.lay(ideal, s.at+k, s.window)
	s.at += int64(hop)
	return true
}

// lay fades the output, from a frame to its end, into a piece of the input.
func (s *splicer) lay(from, at int64, length int) {
	s.note(from, at)
	kept, overlap := int(at-s.out.start), min(int(s.out.end()-at), length)
	for c, out := range s.out.channels {
		frame := s.in.piece(c, from, length)
		vec.Fade(out[kept:kept+overlap], frame, s.curve)
		s.out.channels[c] = append(out[:kept+overlap], frame[overlap:]...)
	}
}

// note records that the output goes on at a frame with the input from another.
func (s *splicer) note(from, at int64) {
	if from != at+s.offset {
		s.splices = append(s.splices, Splice{Output: at, From: at + s.offset, To: from})
	}
	s.offset = from - at
}

// finish completes the output to a length by SOLA-B, with frames that stay
// within the input. The last of them ends as near the input's end as it fits.
func (s *splicer) finish(length int64) {
	g, end := s.geometry, s.in.end()
	if span, room := int64(g.window+g.kmax), min(end, length); s.at == 0 && room < span {
		g = g.scaled(float64(room) / float64(span))
	}
	for s.at < length {
		ideal, alpha := s.warp.input(s.at)
		frames, hop := int64(g.window), int64(g.hop(alpha))
		if s.at+frames >= length {
			frames, hop, ideal = length-s.at, length-s.at, end
		}
		last := min(ideal+int64(g.kmax), end-frames)
		first := max(last-int64(g.kmax), 0)
		if s.at == 0 {
			first = 0
		}
		s.lay(s.choose(first, last, int(frames)), s.at, int(frames))
		s.at += hop
	}
}

// settled returns the output that is final and not yet forgotten.
func (s *splicer) settled() planes { return s.out.view(s.left, s.out.start, s.at) }

func (s *splicer) forget() {
	ideal, _ := s.warp.input(s.at)
	s.out.drop(s.at)
	s.in.forget(ideal - s.behind)
	s.warp.forget(s.at)
}
