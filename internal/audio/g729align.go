package audio

import (
	"bytes"
	"fmt"
	"math/bits"

	"lab7720/algos/g729"
)

// Packed G.729 has no marks between frames, and every bit pattern decodes. But
// one bit of each frame is a parity, which fails in half of the frames that are
// read from the wrong place. Damaged frames fail it too, so a warning needs
// more: RTP headers, another place where the parity holds, or a long stretch.
const (
	// A cumulative sum of the log odds that a frame is misplaced (parity fails
	// in 50 %) rather than part of a rough stream (5 %).
	failureWeight, successWeight = 2.3, -0.64

	searchEvidence = 6  // to look for RTP headers
	sureEvidence   = 25 // to warn with no known cause, given sureFailures
	sureFailures   = 30

	// Another place is the true one if its parity holds for shiftedRun frames,
	// in which that of the expected place has failed shiftedFailures times.
	shiftedRun, shiftedFailures = 28, 7

	recentBytes = 1024
)

const annexB = "the 2-byte frames of G.729 Annex B (silence compression), which is not decoded"

// alignment watches a packed stream for frames that are not where they should be.
type alignment struct {
	frames   int64
	recent   []byte
	evidence float64
	since    int64 // the first failure in the evidence
	failures int   // since then
	shifts   [g729.FrameBytes]struct{ run, failures int }
	lost     bool
}

// parityHolds checks the first pitch delay of the frame at the start of data.
func parityHolds(data []byte) bool {
	return (bits.OnesCount8(data[2]&0x3F)+int(data[3]>>5&1))%2 == 1
}

// watch takes the next frame, and returns a warning once alignment is surely lost.
func (a *alignment) watch(frame []byte) (warning string) {
	if a.lost {
		return ""
	}
	if len(a.recent) >= 2*recentBytes {
		a.recent = a.recent[:copy(a.recent, a.recent[recentBytes:])]
	}
	a.recent = append(a.recent, frame...)
	// Recorders fill the place of a lost frame with one value, which says nothing of alignment.
	failed := !parityHolds(frame) && bytes.Count(frame, frame[:1]) < len(frame)
	a.frames++
	switch {
	case failed && a.evidence == 0:
		a.evidence, a.since, a.failures = failureWeight, a.frames-1, 1
		clear(a.shifts[:])
	case failed:
		a.evidence, a.failures = a.evidence+failureWeight, a.failures+1
	case a.evidence == 0:
		return ""
	default:
		a.evidence = max(a.evidence+successWeight, 0)
	}
	cause := a.cause(failed)
	if cause == "" {
		return ""
	}
	a.lost = true
	return fmt.Sprintf("loses the alignment of its G.729 frames at about %s, and decodes as noise from there: %s", a.start(), cause)
}

func (a *alignment) start() string { return seconds(a.since*g729.FrameSamples, g729.Rate) }

func (a *alignment) cause(failed bool) string {
	switch shift := a.followShifts(failed); {
	case (shift > 0 || failed && a.evidence >= searchEvidence) && holdsRTP(a.recent):
		return "it still has its RTP headers; save the payloads alone"
	case shift > 0 && shift%2 == 0:
		return fmt.Sprintf("they go on %d bytes late, as after %s", shift, annexB)
	case shift > 0:
		return fmt.Sprintf("they go on %s late, so bytes were lost or added; an even number would point to Annex B", count(int64(shift), "byte"))
	case a.evidence >= sureEvidence && a.failures >= sureFailures:
		return fmt.Sprintf("the pitch parity fails in %d of the next %d. It may hold %s, or packet headers, or be no G.729 at all",
			a.failures, a.frames-a.since, annexB)
	}
	return ""
}

// followShifts returns by how many bytes the frames are late, or 0 if that is not known.
func (a *alignment) followShifts(failed bool) (late int) {
	if len(a.recent) < 2*g729.FrameBytes {
		return 0
	}
	previous := a.recent[len(a.recent)-2*g729.FrameBytes:]
	for shift := 1; shift < g729.FrameBytes; shift++ {
		s := &a.shifts[shift]
		s.run++
		if failed {
			s.failures++
		}
		if !parityHolds(previous[shift:]) {
			s.run, s.failures = 0, 0
		}
		// Where one frame repeats, as in silence, several places hold.
		if s.run >= shiftedRun && s.failures >= shiftedFailures && (late == 0 || late%2 == 1 && shift%2 == 0) {
			late = shift
		}
	}
	return late
}

// holdsRTP looks for two headers (RFC 3550) of one source, with consecutive numbers.
func holdsRTP(data []byte) bool {
	const headerBytes, longestPacket, typeG729, firstDynamicType = 12, 400, 18, 96
	isHeader := func(h []byte) bool {
		kind := h[1] & 0x7F
		return h[0]&0xC0 == 0x80 && (kind == typeG729 || kind >= firstDynamicType)
	}
	for i := 0; i+headerBytes <= len(data); i++ {
		if !isHeader(data[i:]) {
			continue
		}
		for j := i + headerBytes; j+headerBytes <= len(data) && j <= i+longestPacket; j++ {
			first, second := data[i:], data[j:]
			if isHeader(second) && big.Uint16(second[2:]) == big.Uint16(first[2:])+1 && bytes.Equal(first[8:12], second[8:12]) {
				return true
			}
		}
	}
	return false
}

// partFrame says what it means that a packed stream ends with some bytes over.
func (a *alignment) partFrame(bytes int64) string {
	where := "speech after the first will be garbled"
	if a.evidence > 0 && a.failures > 1 {
		where = "speech seems garbled from about " + a.start()
	}
	return fmt.Sprintf("ends with %s, less than a %d-byte frame. Unless it was cut short, it holds %s; %s",
		count(bytes, "byte"), g729.FrameBytes, annexB, where)
}
