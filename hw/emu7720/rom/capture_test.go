package rom

import (
	"bytes"
	"fmt"
	"math/bits"
	"os"
	"strings"
	"testing"

	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

func builtIn(t failer, cpu asm.CPU) *asm.Program {
	if cpu == asm.Z80 {
		return mustParse(t, cpu, []byte(firmware.Host()), nil)
	}
	return mustParse(t, cpu, []byte(firmware.DSP()), nil)
}

func sRecord(kind, addressBytes, address int, data []byte) string {
	body := []byte{byte(addressBytes + len(data) + 1)}
	for i := addressBytes - 1; i >= 0; i-- {
		body = append(body, byte(address>>(8*i)))
	}
	body = append(body, data...)
	sum := byte(0)
	for _, b := range body {
		sum += b
	}
	return fmt.Sprintf("S%d%X%02X\r\n", kind, body, ^sum)
}

// sData returns a header and the data records of one type, and their number.
func sData(kind int, content []byte) (text string, count int) {
	text = sRecord(0, 2, 0, []byte("host"))
	for at := 0; at < len(content); at += 32 {
		text, count = text+sRecord(kind, kind+1, at, content[at:min(at+32, len(content))]), count+1
	}
	return text, count
}

func withParity(text string) string {
	sent := []byte(text)
	for i, b := range sent {
		sent[i] |= byte(bits.OnesCount8(b)%2) << 7
	}
	return string(sent)
}

func padded(content []byte, filler byte, size int) []byte {
	return append(bytes.Clone(content), bytes.Repeat([]byte{filler}, size-len(content))...)
}

func TestRecordsAsTerminalsCaptureThem(t *testing.T) {
	want := builtIn(t, asm.Z80).Z80
	files := map[string]string{"hex": strings.ReplaceAll(string(encodeHex(want)), "\n", "\r\n")}
	for kind := 1; kind <= 3; kind++ {
		text, count := sData(kind, want)
		files[fmt.Sprint("S", kind)] = text + sRecord(10-kind, kind+1, 0, nil)
		files["counted"], files["MIKBUG"] = text+sRecord(5, 2, count, nil), text+"S9\r\n"
	}
	nuls := strings.Repeat("\x00", 200)
	for name, text := range files {
		for how, captured := range map[string]string{
			"clean":            text,
			"leader":           nuls + text,
			"trailer":          text + nuls,
			"tape":             "\x12" + nuls + "\x7f\x7f" + text + nuls + "\x14",
			"erased":           "\xff\xff" + text + "\xff\xff\xff",
			"fill":             strings.ReplaceAll(text, "\n", "\n\x00\x00\x00"),
			"telnet":           strings.ReplaceAll(text, "\r\n", "\r\x00"),
			"flow control":     text[:50] + "\x13\x11" + text[50:],
			"parity":           nuls + withParity(text),
			"XMODEM":           text + strings.Repeat("\x1a", 1000),
			"CP/M":             text + "\x1a" + strings.Repeat("\x01old", 100),
			"prompts":          "\x1b[2JSend: ready\r\n" + nuls + text + "Sum OK\r\n> ",
			"lower case":       strings.ToLower(text),
			"no line ends":     strings.ReplaceAll(text, "\r\n", ""),
			"UTF-16":           "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00",
			"UTF-16, a leader": "\xff\xfe" + nuls + strings.Join(strings.Split(text, ""), "\x00") + "\x00",
		} {
			if got, err := Parse(asm.Z80, "x", []byte(captured), nil); err != nil || !bytes.Equal(got.Z80, want) {
				t.Errorf("%s, %s: other bytes, or %v", name, how, err)
			}
		}
	}
}

func TestDamagedRecordsAndOtherTextAreRefused(t *testing.T) {
	code := builtIn(t, asm.Z80).Z80
	text, count := sData(1, code)
	lines, end := strings.SplitAfter(text, "\n"), sRecord(9, 2, 0, nil)
	hex := string(encodeHex(code))
	var dump, plain string
	for at := 0; at+16 < len(code); at += 16 {
		dump, plain = dump+fmt.Sprintf("%04X: % X\n", at, code[at:at+16]), plain+fmt.Sprintf("%x\n", code[at:at+16])
	}
	for _, c := range [][2]string{
		{text, "no end record"},
		{text + sRecord(5, 2, count+1, nil) + end, "the count is of"},
		{lines[0] + strings.Replace(lines[1], "S1230000", "S1230001", 1) + end, "x:2: the checksum is"},
		{lines[0] + lines[1][:20] + "\n" + end, "x:2: the record's length"},
		{lines[1][1:] + lines[2] + end, "x:1: an S-record must begin"},
		{lines[1] + "S4030000FC\n" + end, "x:2: unknown record"},
		{end + lines[1], "x:2: a record follows the end"},
		{sRecord(2, 3, 0x10000, []byte{1}) + end, "above FFFFh"},
		{"\x00\x00" + hex[:44] + strings.Repeat("\x00", 44) + hex[88:], "damaged Intel HEX"},
		{"\x00\x00" + hex[:100] + "\x01" + hex[100:], "damaged Intel HEX"},
		{dump, "this is text"},
		{plain, "this is text"},
		{"3E 41 76", "this is text"},
		{"\x00\x00\x00" + plain, "looks like text"},
		{"\x00\x00\x00" + firmware.Host(), "looks like text"},
		{firmware.Host() + "\x00", "looks like text"},
	} {
		for _, cpu := range []asm.CPU{asm.Z80, asm.DSP} {
			if _, err := Parse(cpu, "x", []byte(c[0]), nil); err == nil || !strings.Contains(err.Error(), c[1]) {
				t.Errorf("%.30q: got %.200v, want %q", c[0], err, c[1])
			}
		}
	}
}

func TestCodeThatHoldsTextIsStillCode(t *testing.T) {
	for _, code := range []string{
		string(builtIn(t, asm.Z80).Z80) + "\r\n:00000001FF\r\n",
		"\x21\x00\x80\x7e\x3e\x00\x77\x23\x36\x00\x23\x7c\xb5\x20\xf8\x76",
		"\x11\x08\x01\x0e\x09\xc3\x05\x00" + strings.Repeat("Hello, world. ", 100),
	} {
		if got := mustParse(t, asm.Z80, []byte(code), nil).Z80; string(got) != code {
			t.Errorf("got % X", got)
		}
	}
}

func TestDumpsPaddedToAnEPROM(t *testing.T) {
	for _, p := range []*asm.Program{builtIn(t, asm.DSP), sampleProgram(t)} {
		for _, format := range []Format{Raw, Dump, Image} {
			for _, filler := range []byte{0xFF, 0} {
				whole := mustEncode(t, p, format)
				files := [][2][]byte{{padded(whole, filler, 16384)}, {encodeHex(padded(whole, filler, 32768))}}
				if program, data, err := EncodeSplit(p, format); err == nil {
					files = append(files,
						[2][]byte{padded(whole, filler, 8192)},
						[2][]byte{bytes.Repeat(padded(whole, filler, 4096), 4)},
						[2][]byte{padded(program, filler, 2048), padded(data, filler, 2048)},
						[2][]byte{padded(program, filler, 8192), encodeHex(padded(data, filler, 8192))})
				}
				for i, file := range files {
					if got, err := Parse(asm.DSP, "x", file[0], file[1]); err != nil || got.DSP != p.DSP {
						t.Errorf("%d words as %s, filled with %02X, file %d: other words, or %v", p.ProgramWords, format, filler, i, err)
					}
				}
			}
		}
	}
	raw := padded(mustEncode(t, builtIn(t, asm.DSP), Raw), 0xFF, 8192)
	for _, at := range []int{3, 2049, 5000} {
		damaged := bytes.Clone(raw)
		damaged[at] = 0xA0
		if _, err := Parse(asm.DSP, "x", damaged, nil); err == nil {
			t.Errorf("a stray byte at %d is passed over", at)
		}
	}
	if _, err := Parse(asm.DSP, "x", padded(nil, 0xFF, 8192), nil); err == nil || !strings.Contains(err.Error(), "blank EPROM") {
		t.Errorf("got %v", err)
	}
	code := builtIn(t, asm.Z80).Z80
	if got := mustParse(t, asm.Z80, padded(code, 0xFF, 2*z80Size), nil).Z80; !bytes.Equal(got, padded(code, 0xFF, z80Size)) {
		t.Errorf("got %d bytes", len(got))
	}
	if got := FitZ80(padded(code, 0xFF, 1024), 256); len(got) != 1024 {
		t.Errorf("code is cut to %d bytes", len(got))
	}
}

func TestFilesLikeThoseThatPeopleReport(t *testing.T) {
	load := func(cpu asm.CPU, name string) *asm.Program {
		content, err := os.ReadFile(testenv.Data(t, "cases", "rom", name))
		if err != nil {
			t.Fatal(err)
		}
		return mustParse(t, cpu, content, nil)
	}
	if hex, s := load(asm.Z80, "nul.hex").Z80, load(asm.Z80, "host.s19").Z80; len(hex) != 451 || !bytes.Equal(hex, s) {
		t.Errorf("got %d and %d bytes", len(hex), len(s))
	}
	if p := load(asm.DSP, "siftpad.hex"); p.DSP.Program[0] != 0x600E04 || p.DataWords == 0 {
		t.Errorf("got %s", p.Usage())
	}
}
