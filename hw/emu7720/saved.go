package emu7720

import (
	"bytes"
	"compress/flate"
	"encoding/gob"
	"errors"
	"fmt"
	"io"

	"lab7720/hw"
	"lab7720/hw/emu7720/upd7720"
)

// A saved state is a version byte, then the exported fields of State as a
// deflated gob. Fields may be added; none may be renamed.
const (
	savedVersion  = 1
	maxSavedBytes = 1 << 17 // inflated
	maxClock      = 1 << 56
)

// savedState is State without its methods, which gob would call.
type savedState State

// MarshalBinary saves the state. The detail of unfinished frames is left out.
func (s *State) MarshalBinary() ([]byte, error) {
	out := bytes.NewBuffer([]byte{savedVersion})
	packer, err := flate.NewWriter(out, flate.BestSpeed)
	if err != nil {
		return nil, err
	}
	err = errors.Join(gob.NewEncoder(packer).Encode((*savedState)(s)), packer.Close())
	return out.Bytes(), err
}

// UnmarshalBinary reads a saved state, and refuses one that no board could be in.
func (s *State) UnmarshalBinary(data []byte) error {
	if len(data) == 0 || data[0] != savedVersion {
		return errors.New("not a saved state that this version knows")
	}
	read := new(State)
	unpacked := io.LimitReader(flate.NewReader(bytes.NewReader(data[1:])), maxSavedBytes)
	if err := gob.NewDecoder(unpacked).Decode((*savedState)(read)); err != nil {
		return fmt.Errorf("saved state: %w", err)
	}
	if !read.possible() {
		return errors.New("saved state: its clocks or registers are out of range")
	}
	*s = *read
	return nil
}

func (s *State) possible() bool {
	dsp, m := &s.DSP, &s.Monitor
	return within(s.DSPClock, 0, maxClock) &&
		within(s.HostClock, s.DSPClock, s.DSPClock+ClocksPerSample) && s.possibleSamples() && m.WorkingOn >= -1 &&
		within(m.Closed, max(s.Frame()+1-openFrames, 0), s.Frame()+1) &&
		dsp.PC < upd7720.ProgramWords && dsp.RP < upd7720.DataWords && dsp.DP < upd7720.RAMWords &&
		int(dsp.Depth) <= len(dsp.Stack) && max(dsp.Stack[0], dsp.Stack[1], dsp.Stack[2], dsp.Stack[3]) < upd7720.ProgramWords
}

func (s *State) possibleSamples() bool {
	bare := &s.Bare
	if bare.Rate == 0 {
		return *bare == BareState{} && within(s.Samples, max(s.HostClock/ClocksPerSample-1, 0), s.HostClock/ClocksPerSample)
	}
	periods := (bare.Edge+edgesPerSample-1)/edgesPerSample - hw.FrameSamples
	return within(int64(bare.Rate), MinBareRate, MaxBareRate) && bare.Edge == s.Pace().edgesBefore(s.HostClock) &&
		s.HostClock == s.Pace().edgeTick(bare.Edge) && within(bare.First, 0, s.Samples) && s.Samples == max(periods, bare.First) &&
		bare.Host.Sent >= 0 && max(bare.Out.Written, bare.Out.Sender) < upd7720.ProgramWords
}

func within(value, least, most int64) bool { return least <= value && value <= most }
