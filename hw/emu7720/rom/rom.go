// Package rom loads firmware, as source or as any ROM file it knows, and saves
// it in those formats. docs/assembler.md describes them.
package rom

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"lab7720/hw/emu7720/asm"
	"lab7720/internal/sys/textfile"
)

const z80Size = 0x10000

// Options is what a source is assembled with.
type Options struct {
	Defines        []string // constants, each NAME=VALUE or NAME
	IncludeFolders []string // searched after the source's own
}

// Load reads firmware from a file, and the files that it includes. If dataPath
// is not "", the 7720's data ROM comes from that file instead.
func Load(cpu asm.CPU, path, dataPath string) (*asm.Program, error) {
	return Options{}.Load(cpu, path, dataPath)
}

// Load is the function Load, with options.
func (o Options) Load(cpu asm.CPU, path, dataPath string) (*asm.Program, error) {
	program := file{name: path}
	var err error
	program.content, err = textfile.ReadBytes(path, asm.MaxSourceBytes)
	if err != nil {
		return nil, err
	}
	options := asm.Options{Defines: o.Defines, Open: newIncludeFinder(program, o.IncludeFolders).open}
	if dataPath == "" {
		return parse(cpu, options, program, nil)
	}
	content, err := textfile.ReadBytes(dataPath, asm.MaxSourceBytes)
	if err != nil {
		return nil, err
	}
	return parse(cpu, options, program, &file{dataPath, content})
}

// Parse is Load for files already in memory, which can include no others.
// dataContent may be empty.
func Parse(cpu asm.CPU, name string, content, dataContent []byte) (*asm.Program, error) {
	if len(dataContent) == 0 {
		return parse(cpu, asm.Options{}, file{name, content}, nil)
	}
	return parse(cpu, asm.Options{}, file{name, content}, &file{name + " (data ROM)", dataContent})
}

type file struct {
	name    string
	content []byte
}

// fault names the file in err.
func (f file) fault(err error) error {
	if line := (lineError{}); errors.As(err, &line) {
		return fmt.Errorf("%s:%d: %s", textfile.Printable(f.name), line.number, line.cause)
	}
	return fmt.Errorf("%s: %w", textfile.Printable(f.name), err)
}

// binary returns the file's bytes, unwrapped if it is Intel HEX or S-records.
func (f file) binary() ([]byte, error) {
	content := f.content
	if bytes.HasPrefix(content, []byte(imageMagic)) {
		return content, nil
	}
	text, err := recordText(content)
	if text != "" {
		content, err = decodeRecords(text)
	} else if err == nil && f.isText() {
		err = errOtherText
		if _, fault := textfile.Decode(content); fault != nil {
			err = fmt.Errorf("this looks like text, which is never run as code, but it is %w", fault)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(content) == 0 {
		return nil, errors.New("the file holds no code or data")
	}
	return content, nil
}

var (
	recordExtensions = []string{".hex", ".ihx", ".s19", ".s28", ".s37", ".srec", ".mot"}
	sourceExtensions = []string{".asm", ".s", ".src", ".z80"}
	wordsOfText      = regexp.MustCompile(`[A-Za-z]{2}\s|\t[A-Za-z]{2}|^\s*[A-Za-z]{3,}$`)
)

// isSource goes by content. The extension only keeps damaged or wordless source
// from being run as Z-80 code, which any bytes are.
func (f file) isSource() bool {
	text, err := textfile.Decode(f.content)
	if records, damage := recordText(f.content); bytes.HasPrefix(f.content, []byte(imageMagic)) || records != "" || damage != nil {
		return false
	}
	return err == nil && wordsOfText.MatchString(text) || slices.Contains(sourceExtensions, extension(f.name))
}

// isText needs less evidence if the name promises records.
func (f file) isText() bool {
	return isText(f.content) || slices.Contains(recordExtensions, extension(f.name)) && textShare(withoutFill(f.content)) > 0.9
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func parse(cpu asm.CPU, options asm.Options, f file, data *file) (*asm.Program, error) {
	if data != nil && cpu == asm.Z80 {
		return nil, data.fault(errors.New("the Z-80 has no separate data ROM"))
	}
	program, layout, err := parseProgram(cpu, options, f)
	if err != nil || data == nil {
		return program, err
	}
	content, err := data.binary()
	if err == nil {
		program.DSP.Data, err = decodeData(unpaddedData(content), layout)
	}
	if err != nil {
		return nil, data.fault(err)
	}
	program.DataWords = countUsed(program.DSP.Data[:])
	return program, nil
}

// parseProgram also returns the layout of a bare 7720 image, or nil.
func parseProgram(cpu asm.CPU, options asm.Options, f file) (*asm.Program, *layout, error) {
	if f.isSource() {
		program, err := options.Assemble(cpu, f.name, string(f.content))
		empty := err == nil && program.ProgramWords+program.DataWords == 0
		if text, _ := textfile.Decode(f.content); (err != nil || empty) && isDump(text) && !slices.Contains(sourceExtensions, extension(f.name)) {
			return nil, nil, f.fault(errOtherText)
		}
		if empty {
			return nil, nil, f.fault(errors.New("the source holds no code or data"))
		}
		return program, nil, err
	}
	program := &asm.Program{CPU: cpu, Name: f.name}
	var found *layout
	content, err := f.binary()
	switch {
	case err != nil:
	case bytes.HasPrefix(content, []byte(imageMagic)):
		err = decodeImage(unpaddedImage(content), program)
	case cpu == asm.Z80 && len(FitZ80(content, z80Size)) > z80Size:
		err = fmt.Errorf("%d bytes is more than the Z-80's %d", len(content), z80Size)
	case cpu == asm.Z80:
		program.Z80 = bytes.Clone(FitZ80(content, z80Size))
		program.ProgramWords = len(program.Z80)
	default:
		program.DSP, found, err = decodeBare(content)
		program.ProgramWords, program.DataWords = countUsed(program.DSP.Program[:]), countUsed(program.DSP.Data[:])
	}
	if err != nil {
		return nil, nil, f.fault(err)
	}
	return program, found, nil
}

// countUsed takes zero for unused, as a bare image tells no more.
func countUsed[T uint16 | uint32](words []T) (used int) {
	for _, word := range words {
		if word != 0 {
			used++
		}
	}
	return used
}
