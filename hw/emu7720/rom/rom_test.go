package rom

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/hw/emu7720/asm"
	"lab7720/internal/testkit/testenv"
)

// sample is the source of testdata/v1.rom.
const sample = `
        SEGMENT DATA
sum:    RES 2
        SEGMENT ROMDATA
        ORG 2
table:  DW 1001H
        SEGMENT CODE
gain    EQU -3
        STAGE load
start:  LDI @A,1234H
        MARK jump
        JMP 21H
`

// failer is a *testing.T, a *testing.F or a *rapid.T.
type failer interface{ Fatalf(string, ...any) }

func mustParse(t failer, cpu asm.CPU, content, data []byte) *asm.Program {
	p, err := Parse(cpu, "x.rom", content, data)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return p
}

func mustEncode(t failer, p *asm.Program, format Format) []byte {
	content, err := Encode(p, format)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return content
}

func sampleProgram(t failer) *asm.Program { return mustParse(t, asm.DSP, []byte(sample), nil) }

func TestImageKeepsAllButTheSource(t *testing.T) {
	stored, err := Load(asm.DSP, filepath.Join("testdata", "v1.rom"), "")
	if err != nil {
		t.Fatal(err)
	}
	for _, got := range []*asm.Program{stored, mustParse(t, asm.DSP, mustEncode(t, sampleProgram(t), Image), nil)} {
		want := &asm.Program{
			Name: got.Name, ProgramWords: 2, DataWords: 1, RAMWords: 2,
			Symbols: []asm.Symbol{{Name: "sum", Kind: asm.RAMLabel}, {Name: "table", Value: 2, Kind: asm.DataLabel},
				{Name: "gain", Value: -3, Kind: asm.Constant}, {Name: "start", Kind: asm.CodeLabel}},
			Stages: []asm.Marker{{Name: "load"}}, Marks: []asm.Marker{{Name: "jump", Address: 1}},
		}
		want.DSP.Program[0], want.DSP.Program[1], want.DSP.Data[2] = 0x624681, 0x500210, 0x1001
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestLayouts(t *testing.T) {
	raw, dump := make([]byte, 3072), make([]byte, 2560)
	copy(raw, "\x81\x46\x62\x00\x10\x02\x50\x00")
	copy(raw[2048+2*2:], "\x01\x10")
	// 624681h is 11000100 1000110 10000001, and each group is reversed.
	copy(dump, []byte{0b00100011, 0b0_0110001, 0b10000001, 0b00000101, 0b0_0100000, 0b00001000})
	copy(dump[1536+2*509:], "\x08\x80")
	for format, want := range map[Format][]byte{Raw: raw, Dump: dump} {
		if got := mustEncode(t, sampleProgram(t), format); !bytes.Equal(got, want) {
			t.Errorf("%s: got % X", format, got)
		}
	}
}

func TestForeignFiles(t *testing.T) {
	want := sampleProgram(t).DSP
	dumpProgram, dumpData, _ := EncodeSplit(sampleProgram(t), Dump)
	short := []byte("\x81\x46\x62\x00\x10\x02\x50\x00\xff\xff\xff\xff")
	for name, files := range map[string][2][]byte{
		"short binaries, a gap filled with FF": {short, []byte("\x00\x00\x00\x00\x01\x10")},
		"dumps saved as HEX":                   {encodeHex(dumpProgram), encodeHex(dumpData)},
		"a binary and a dump":                  {short, dumpData},
		"source and a dump":                    {[]byte("LDI @A,1234H\nJMP 21H"), dumpData},
	} {
		if got := mustParse(t, asm.DSP, files[0], files[1]); got.DSP != want || got.ProgramWords != 2 || got.DataWords != 1 {
			t.Errorf("%s: got %X", name, got.DSP)
		}
	}
}

func TestDSPRoundTrips(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := &asm.Program{}
		copy(p.DSP.Program[:], rapid.SliceOfN(rapid.Uint32Max(programMask), 0, 512).Draw(t, "program"))
		copy(p.DSP.Data[:], rapid.SliceOfN(rapid.Uint16Max(dataMask), 0, 512).Draw(t, "data"))
		for _, format := range []Format{Image, Hex, Raw, Dump} {
			if mustParse(t, asm.DSP, mustEncode(t, p, format), nil).DSP != p.DSP {
				t.Fatalf("%s in one file differs", format)
			}
			program, data, err := EncodeSplit(p, format)
			if (err != nil) != (format == Image) || err == nil && mustParse(t, asm.DSP, program, data).DSP != p.DSP {
				t.Fatalf("%s in two files differs: %v", format, err)
			}
		}
	})
}

func TestZ80RoundTrips(t *testing.T) {
	check := func(t failer, code []byte) {
		for _, format := range []Format{Hex, Raw} {
			got := mustParse(t, asm.Z80, mustEncode(t, &asm.Program{CPU: asm.Z80, Z80: code}, format), nil)
			if !bytes.Equal(got.Z80, code) || got.Lines != nil {
				t.Fatalf("%s: % X came back as % X", format, code, got.Z80)
			}
		}
	}
	for _, couldBeText := range []string{"\x76", "\x3e\x41\x76", "\x1a\x76", "\xff\xfe\x41\x00", "\x21\x00\x80\x76", "\xf3\x76"} {
		check(t, []byte(couldBeText))
	}
	check(t, make([]byte, z80Size))
	testenv.Check(t, func(t *rapid.T) { check(t, rapid.SliceOfN(rapid.Byte(), 1, 300).Draw(t, "code")) })
}

func TestReadsHexFromPasmo(t *testing.T) {
	const source = " ORG 100H\nstart: LD A,5\n DS 40,7\n JP start\n"
	in, out := filepath.Join(t.TempDir(), "in.asm"), filepath.Join(t.TempDir(), "out.hex")
	if err := os.WriteFile(in, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	if message, err := exec.Command(testenv.Program(t, "pasmo"), "--hex", in, out).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, message)
	}
	got, err := Load(asm.Z80, out, "")
	if err != nil || !bytes.Equal(got.Z80, mustParse(t, asm.Z80, []byte(source), nil).Z80) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestHexAsPeopleSaveIt(t *testing.T) {
	const record, end = ":030000007618FD72\n", ":00000001FF\n"
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(record+end, "\n", "\r\n") + "\x1a",
		"\xff\xfe" + strings.Join(strings.Split(record+end, ""), "\x00") + "\x00",
		"Host ROM, rev. 2\n\n\t" + strings.ToLower(record) + "; caf\xe9\n" + end,
		":020000040000FA\n" + record + record + ":0400000500000000F7\n" + end,
		record + ":0000000000",
	} {
		if got := mustParse(t, asm.Z80, []byte(text), nil).Z80; string(got) != "\x76\x18\xfd" {
			t.Errorf("%q gives % X", text, got)
		}
	}
}

// resealed changes an image's text and mends its checksum.
func resealed(image []byte, old, new string) string {
	body := bytes.Replace(image[:len(image)-crc32.Size], []byte(old), []byte(new), 1)
	return string(binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body)))
}

func TestRefusals(t *testing.T) {
	image := mustEncode(t, sampleProgram(t), Image)
	const record, end = ":030000007618FD72\n", ":00000001FF\n"
	for _, c := range []struct {
		cpu                 asm.CPU
		content, data, want string
	}{
		{asm.DSP, "", "", "x: the file holds no code"},
		{asm.Z80, "; only a comment\n", "", "x: the source holds no code"},
		{asm.Z80, " LD A,", "", "x:1:7: expected an operand"},
		{asm.Z80, string(image), "", "x: this is a 7720 image"},
		{asm.Z80, string(make([]byte, z80Size+1)), "", "more than the Z-80's"},
		{asm.Z80, "\x00", "\x00\x00", "no separate data ROM"},
		{asm.DSP, string(make([]byte, 8192)), "", "SNES"},
		{asm.DSP, string(make([]byte, 3001)), "", "it has 3001 bytes"},
		{asm.DSP, strings.Repeat("\x08\x80", 512), "", "may be a data ROM"},
		{asm.DSP, "\x00\x00\x00\x00\x00\x00\x80\x00", "", "at offset 4"},
		{asm.DSP, string(make([]byte, 2558)) + "\x01\x00", "", "0001h at offset 1022 of the data ROM"},
		{asm.DSP, sample, "\x00", "x (data ROM): not a 7720 data ROM"},
		{asm.DSP, sample, "\xff\xff", "is no 13-bit word"},
		{asm.DSP, sample, strings.Repeat("\x08\x00", 512), "reads both as"},
		{asm.DSP, string(image[:len(image)-1]), "", "checksum"},
		{asm.DSP, string(image[:9]), "", "cut short"},
		{asm.DSP, strings.Replace(string(image), "\x81\x46", "\x81\x47", 1), "", "checksum"},
		{asm.DSP, resealed(image, "\n\x01", "\n\x02"), "", "version 2"},
		{asm.DSP, resealed(image, `"address":1`, `"address":512`), "", `marker "jump"`},
		{asm.DSP, resealed(image, "gain", `\u001b`), "", `symbol "\x1b"`},
		{asm.Z80, record + "\x00" + end, "", "damaged Intel HEX: not a text file: line 2"},
		{asm.Z80, record, "", "no end record"},
		{asm.Z80, "\n:030000007618FD73\n" + end, "", "x:2: the checksum is 73 but should be 72"},
		{asm.Z80, ":040000007618FD71\n" + end, "", "x:1: the record's length"},
		{asm.Z80, ":030000007618FDZZ\n" + end, "", "x:1: the record is not made of"},
		{asm.Z80, record[1:] + end, "", "x:1: an Intel HEX record must begin with a colon"},
		{asm.Z80, record + ":0100010000FE\n" + end, "", "x:2: the record at 0001h overlaps"},
		{asm.Z80, ":02000004FFFFFC\n" + record + end, "", "x:2: address FFFF0002h is above"},
		{asm.Z80, end + record, "", "x:2: a record follows the end"},
	} {
		if _, err := Parse(c.cpu, "x", []byte(c.content), []byte(c.data)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := Parse(asm.Z80, "x.asm", []byte(" NOP\n\x00\x01"), nil); err == nil {
		t.Error("damaged source was taken for Z-80 code")
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample), []byte{1, 0})
	f.Add([]byte(":030000007618FD72\n:00000001FF\n"), []byte{})
	for _, format := range []Format{Image, Dump} {
		f.Add(mustEncode(f, sampleProgram(f), format), []byte{})
	}
	f.Fuzz(func(t *testing.T, content, data []byte) {
		for cpu, format := range map[asm.CPU]Format{asm.DSP: Image, asm.Z80: Hex} {
			p, err := Parse(cpu, "x", content, data)
			if err != nil || bytes.HasPrefix(p.Z80, []byte(imageMagic)) {
				continue
			}
			if again := mustParse(t, cpu, mustEncode(t, p, format), nil); again.DSP != p.DSP || !bytes.Equal(again.Z80, p.Z80) {
				t.Fatalf("%s changes the contents", format)
			}
		}
	})
}
