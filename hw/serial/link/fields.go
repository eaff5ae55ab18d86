package link

import (
	"encoding/binary"
	"strings"

	"lab7720/hw"
)

type tag uint8

const (
	tagVersion tag = iota + 1
	tagAbilities
	tagWindow
	tagText
	tagNames
	tagAudio
	tagResult
	tagPitch
	tagFault
	tagResultValues
	tagValues
	tagReason
	tagEnd
	tagClock
	tagSignalName
	tagStageName
	tagDetail
	tagStages
	tagSignal
)

const (
	headerSize  = 11
	resultSize  = 13
	maxField    = 255
	maxNames    = maxField / 2
	flagOverrun = 1
)

// leastSize is what a field must hold. Later versions may add to its end.
var leastSize = [256]int{
	tagVersion: 1, tagAbilities: 2, tagWindow: 1, tagAudio: hw.FrameSamples, tagResult: resultSize, tagPitch: 4, tagReason: 1, tagEnd: 4,
	tagClock: 8, tagDetail: 4, tagSignal: 1,
}

var little = binary.LittleEndian

type writer []byte

func (w *writer) field(present bool, t tag, value ...byte) {
	value = value[:min(len(value), maxField)]
	if present {
		*w = append(append(*w, byte(t), byte(len(value))), value...)
	}
}

func (w *writer) words(t tag, values []uint16) {
	var value []byte
	for _, word := range values[:min(len(values), maxNames)] {
		value = little.AppendUint16(value, word)
	}
	w.field(len(values) > 0, t, value...)
}

// names writes a field "chip:A,B" for each run of one chip's registers.
func (w *writer) names(registers []hw.Register) {
	text := ""
	for i, register := range registers {
		if i > 0 && register.Chip == registers[i-1].Chip && len(text)+len(register.Name) < maxField {
			text += "," + register.Name
			continue
		}
		w.field(i > 0, tagNames, []byte(text)...)
		text = string(register.Chip) + ":" + register.Name
	}
	w.field(text != "", tagNames, []byte(text)...)
}

func (w *writer) result(r *Result) {
	value := append(little.AppendUint32(nil, r.Frame), 0)
	if r.Overrun {
		value[4] = flagOverrun
	}
	value = little.AppendUint16(little.AppendUint16(value, r.Period), r.RawPeriod)
	w.field(true, tagResult, little.AppendUint32(value, r.Cycles)...)
	w.field(r.MilliHz != 0, tagPitch, little.AppendUint32(nil, r.MilliHz)...)
	w.field(r.Fault != "", tagFault, []byte(r.Fault)...)
	w.words(tagResultValues, r.Values)
}

// marshal returns the header and the fields.
func (p *Packet) marshal() []byte {
	header := little.AppendUint32(append(make([]byte, 0, 256), byte(p.Kind)), p.Session)
	w := writer(little.AppendUint32(little.AppendUint16(header, p.Seq), p.Number))
	w.field(p.Version != 0, tagVersion, p.Version)
	w.field(p.Abilities != 0, tagAbilities, byte(p.Abilities), byte(p.Abilities>>8))
	w.field(p.Window != 0, tagWindow, p.Window)
	w.field(p.Text != "", tagText, []byte(p.Text)...)
	w.names(p.Names)
	if p.Audio != nil {
		w.field(true, tagAudio, p.Audio[:]...)
	}
	for i := range p.Results {
		w.result(&p.Results[i])
	}
	w.words(tagValues, p.Values)
	w.field(p.Reason != 0, tagReason, byte(p.Reason))
	if p.End != nil {
		w.field(true, tagEnd, little.AppendUint32(nil, *p.End)...)
	}
	w.offer(p)
	for i := range p.Details {
		w.detail(&p.Details[i])
	}
	return w
}

// unmarshal returns nil for a packet that breaks the format.
func unmarshal(data []byte) *Packet {
	if len(data) < headerSize {
		return nil
	}
	p := &Packet{Kind: Kind(data[0]), Session: little.Uint32(data[1:]), Seq: little.Uint16(data[5:]), Number: little.Uint32(data[7:])}
	for data = data[headerSize:]; len(data) >= 2; {
		t, size := tag(data[0]), int(data[1])
		if size < leastSize[t] || size > len(data)-2 {
			return nil
		}
		p.take(t, data[2:2+size])
		data = data[2+size:]
	}
	if len(data) > 0 || len(p.Names) > maxNames {
		return nil
	}
	return p
}

// take skips a field that it does not know.
func (p *Packet) take(t tag, value []byte) {
	last := new(Result)
	if len(p.Results) > 0 {
		last = &p.Results[len(p.Results)-1]
	}
	switch t {
	case tagVersion:
		p.Version = value[0]
	case tagAbilities:
		p.Abilities = Abilities(little.Uint16(value))
	case tagWindow:
		p.Window = value[0]
	case tagText:
		p.Text = string(value)
	case tagNames:
		if chip, names, found := strings.Cut(string(value), ":"); found {
			for name := range strings.SplitSeq(names, ",") {
				p.Names = append(p.Names, hw.Register{Chip: hw.Chip(chip), Name: name})
			}
		}
	case tagAudio:
		p.Audio = new(hw.Frame(value))
	case tagResult:
		p.Results = append(p.Results, Result{Frame: little.Uint32(value), Overrun: value[4]&flagOverrun != 0,
			Period: little.Uint16(value[5:]), RawPeriod: little.Uint16(value[7:]), Cycles: little.Uint32(value[9:])})
	case tagPitch:
		last.MilliHz = little.Uint32(value)
	case tagFault:
		last.Fault = string(value)
	case tagResultValues:
		last.Values = readWords(value)
	case tagValues:
		p.Values = readWords(value)
	case tagReason:
		p.Reason = Reason(value[0])
	case tagEnd:
		p.End = new(little.Uint32(value))
	case tagClock:
		p.Clock = Clock{Hz: little.Uint32(value), Budget: little.Uint32(value[4:])}
	case tagSignalName:
		p.SignalNames = append(p.SignalNames, string(value))
	case tagStageName:
		p.StageNames = append(p.StageNames, string(value))
	case tagDetail:
		p.Details = append(p.Details, Detail{Frame: little.Uint32(value)})
	case tagStages:
		p.lastDetail().takeStages(value)
	case tagSignal:
		p.lastDetail().takeSignal(value[0], readWords(value[1:]))
	}
}

func readWords(value []byte) (words []uint16) {
	for ; len(value) >= 2; value = value[2:] {
		words = append(words, little.Uint16(value))
	}
	return words
}
