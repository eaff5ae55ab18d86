package rom

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"

	"lab7720/hw/emu7720/asm"
)

// An image is the magic, a 16-bit version, both ROMs in the raw layout, the
// notes as JSON, and a CRC-32 of all that. Numbers are little-endian.
const (
	imageMagic   = "\x89L7720\x00\n"
	imageVersion = 1
	romOffset    = len(imageMagic) + 2
	notesOffset  = romOffset + 4*romWords + dataBytes
)

// imageNotes is what a run needs beyond the words to report as the source does.
// It has its own types so that no renaming in asm can change the file.
type imageNotes struct {
	ProgramWords int           `json:"program_words"`
	DataWords    int           `json:"data_words"`
	RAMWords     int           `json:"ram_words"`
	Symbols      []imageSymbol `json:"symbols,omitempty"`
	Stages       []imageMarker `json:"stages,omitempty"`
	Marks        []imageMarker `json:"marks,omitempty"`
	Reference    string        `json:"reference,omitempty"`
}

type imageSymbol struct {
	Name  string         `json:"name"`
	Value int            `json:"value"`
	Kind  asm.SymbolKind `json:"kind"`
}

type imageMarker struct {
	Name    string `json:"name"`
	Address uint16 `json:"address"`
	Line    int    `json:"-"` // an image has no source
}

func convert[From, To any](list []From, one func(From) To) (converted []To) {
	for _, item := range list {
		converted = append(converted, one(item))
	}
	return converted
}

func encodeImage(p *asm.Program) ([]byte, error) {
	marker := func(m asm.Marker) imageMarker { return imageMarker(m) }
	notes, err := json.Marshal(imageNotes{
		p.ProgramWords, p.DataWords, p.RAMWords,
		convert(p.Symbols, func(s asm.Symbol) imageSymbol { return imageSymbol(s) }),
		convert(p.Stages, marker), convert(p.Marks, marker), p.Reference,
	})
	if err != nil {
		return nil, err
	}
	program, data := rawLayout.encode(&p.DSP)
	image := binary.LittleEndian.AppendUint16([]byte(imageMagic), imageVersion)
	image = append(append(append(image, program...), data...), notes...)
	if len(image)+crc32.Size > asm.MaxSourceBytes {
		return nil, fmt.Errorf("with its symbols the image would pass the limit of %d bytes", asm.MaxSourceBytes)
	}
	return binary.LittleEndian.AppendUint32(image, crc32.ChecksumIEEE(image)), nil
}

func decodeImage(content []byte, p *asm.Program) (err error) {
	if p.CPU != asm.DSP {
		return errors.New("this is a 7720 image, not Z-80 code")
	}
	if len(content) >= romOffset {
		if version := binary.LittleEndian.Uint16(content[len(imageMagic):]); version != imageVersion {
			return fmt.Errorf("the image has version %d and this release reads version %d; it is damaged or needs a newer lab7720", version, imageVersion)
		}
	}
	end := len(content) - crc32.Size
	if end < notesOffset || crc32.ChecksumIEEE(content[:end]) != binary.LittleEndian.Uint32(content[end:]) {
		return errors.New("the image is damaged or cut short: its checksum does not match")
	}
	p.DSP, err = rawLayout.decode(content[romOffset:notesOffset])
	if err != nil {
		return err
	}
	var notes imageNotes
	err = json.Unmarshal(content[notesOffset:end], &notes)
	if err == nil {
		err = notes.check()
	}
	if err != nil {
		return fmt.Errorf("the image's symbols are damaged: %w", err)
	}
	marker := func(m imageMarker) asm.Marker { return asm.Marker(m) }
	p.ProgramWords, p.DataWords, p.RAMWords = notes.ProgramWords, notes.DataWords, notes.RAMWords
	p.Symbols = convert(notes.Symbols, func(s imageSymbol) asm.Symbol { return asm.Symbol(s) })
	p.Stages, p.Marks = convert(notes.Stages, marker), convert(notes.Marks, marker)
	p.Reference = notes.Reference
	return nil
}

// check lets callers trust an image's names and addresses as they do a source's.
func (n *imageNotes) check() error {
	if min(n.ProgramWords, n.DataWords, n.RAMWords) < 0 || max(n.ProgramWords, n.DataWords, n.RAMWords) > romWords {
		return errors.New("a count of words is out of range")
	}
	for _, s := range n.Symbols {
		if !plainName.MatchString(s.Name) || s.Kind < asm.CodeLabel || s.Kind > asm.Constant ||
			s.Kind != asm.Constant && (s.Value < 0 || s.Value > romWords) {
			return fmt.Errorf("symbol %q", s.Name)
		}
	}
	for _, m := range slices.Concat(n.Stages, n.Marks) {
		if !plainName.MatchString(m.Name) || m.Address >= romWords {
			return fmt.Errorf("marker %q", m.Name)
		}
	}
	return nil
}

var plainName = regexp.MustCompile(`^[\pL0-9_.?@$']+$`)
