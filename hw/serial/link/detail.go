package link

import "slices"

// What one device may offer.
const (
	MaxSignals = 256
	MaxStages  = maxField / 4
)

// Clock says how a device counts its cycles.
type Clock struct {
	Hz     uint32 // 0 if unknown
	Budget uint32 // the cycles that a frame may take; 0 if unknown
}

// Detail is a look inside the device during one frame. It may come before the
// frame's result, so that a device whose results lag need not keep its signals.
type Detail struct {
	Frame   uint32
	Stages  []uint32 // cycles, in the order of StageNames
	Signals []Signal // those that have values in this frame
}

// Signal holds one frame's values of a signal.
type Signal struct {
	Index  uint8 // in SignalNames
	Values []int16
}

// Fits reports whether the packet is short enough for a receiver to take.
func (p *Packet) Fits() bool { return len(p.Append(nil))-len("\x00\x00") <= maxEncoded }

func (w *writer) offer(p *Packet) {
	w.field(p.Clock != Clock{}, tagClock, little.AppendUint32(little.AppendUint32(nil, p.Clock.Hz), p.Clock.Budget)...)
	for _, name := range p.SignalNames {
		w.field(true, tagSignalName, []byte(name)...)
	}
	for _, name := range p.StageNames {
		w.field(true, tagStageName, []byte(name)...)
	}
}

func (w *writer) detail(d *Detail) {
	const valuesPerField = (maxField - 1) / 2
	w.field(true, tagDetail, little.AppendUint32(nil, d.Frame)...)
	var value []byte
	for _, cycles := range d.Stages[:min(len(d.Stages), MaxStages)] {
		value = little.AppendUint32(value, cycles)
	}
	w.field(len(value) > 0, tagStages, value...)
	for _, signal := range d.Signals {
		for values := range slices.Chunk(signal.Values, valuesPerField) {
			value = append(value[:0], signal.Index)
			for _, v := range values {
				value = little.AppendUint16(value, uint16(v))
			}
			w.field(true, tagSignal, value...)
		}
	}
}

// lastDetail returns the detail that a field belongs to, or one to throw away.
func (p *Packet) lastDetail() *Detail {
	if len(p.Details) == 0 {
		return new(Detail)
	}
	return &p.Details[len(p.Details)-1]
}

func (d *Detail) takeStages(value []byte) {
	for d.Stages = nil; len(value) >= 4; value = value[4:] {
		d.Stages = append(d.Stages, little.Uint32(value))
	}
}

// takeSignal adds to the signal's values so far, for a long one takes several fields.
func (d *Detail) takeSignal(index uint8, words []uint16) {
	if len(words) == 0 {
		return
	}
	i := slices.IndexFunc(d.Signals, func(s Signal) bool { return s.Index == index })
	if i < 0 {
		i, d.Signals = len(d.Signals), append(d.Signals, Signal{Index: index})
	}
	for _, word := range words {
		d.Signals[i].Values = append(d.Signals[i].Values, int16(word))
	}
}
