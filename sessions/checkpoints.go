package sessions

import (
	"errors"
	"fmt"

	"lab7720/hw/emu7720"
)

// Emulated reports whether the log holds checkpoints of the emulated board.
func (l *Log) Emulated() bool { return len(l.index.checkpoints) > 0 }

// CheckpointAt returns the last checkpoint at or before a moment, or else the first.
func (l *Log) CheckpointAt(moment emu7720.Moment) (Checkpoint, error) {
	if !l.Emulated() {
		return Checkpoint{}, fmt.Errorf("%s holds no state of the emulated board", l.name)
	}
	return l.checkpoint(l.index.checkpoints[max(startingFrom(l.index.checkpoints, int64(moment)+1)-1, 0)])
}

// Edits returns the edited checkpoints from one moment up to, but not at, another.
func (l *Log) Edits(from, to emu7720.Moment) (edits []Checkpoint, err error) {
	entries := l.index.checkpoints
	for _, e := range entries[startingFrom(entries, int64(from)):startingFrom(entries, int64(max(from, to)))] {
		if e.flags&flagged != 0 {
			edit, err := l.checkpoint(e)
			if err != nil {
				return nil, err
			}
			edits = append(edits, edit)
		}
	}
	return edits, nil
}

func (l *Log) checkpoint(e entry) (Checkpoint, error) {
	checkpoint := Checkpoint{State: new(emu7720.State), Edited: e.flags&flagged != 0}
	err := l.parse(e, func(payload []byte) error {
		err := checkpoint.State.UnmarshalBinary(payload)
		if err == nil && int64(checkpoint.State.Now()) != e.position {
			err = errors.New("its state is of another moment")
		}
		return err
	})
	if err == nil {
		checkpoint.Firmware, err = l.firmware(e.count)
	}
	if err == nil && !checkpoint.Firmware.Fits(&checkpoint.State.Chips) {
		err = fmt.Errorf("%s: the record at byte %d: its state is of another board than its firmware", l.name, e.offset)
	}
	return checkpoint, err
}

// firmware gives the same programs each time, so that boards need not reload them.
func (l *Log) firmware(number uint16) (emu7720.Firmware, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	firmware, loaded := l.firmwares[number]
	e, stored := l.index.firmwares[number]
	switch {
	case loaded:
		return firmware, nil
	case !stored:
		return firmware, fmt.Errorf("%s: the record of its firmware is lost", l.name)
	}
	err := l.parse(e, func(payload []byte) (err error) { firmware, err = parseFirmware(payload); return err })
	if err == nil {
		l.firmwares[number] = firmware
	}
	return firmware, err
}
