package audio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// format is one kind of input. It has either a magic test or no header at all.
type format struct {
	name       string                 // without a header, also the value of --raw-format
	magic      func(head []byte) bool // given at least headBytes, unless the input is shorter
	confirm    func(head []byte) bool // for a magic that samples can have by chance; unconfirmed, a raw format comes first
	extensions []string               // what marks a file without a header
	open       func(*input) (stream, error)
}

const headBytes = 12

var formats = []format{
	{name: "WAV", magic: startsWith("RIFF????WAVE", "RIFX????WAVE", "RF64????WAVE", "BW64????WAVE"), open: openWAV},
	{name: "AIFF", magic: startsWith("FORM????AIFF", "FORM????AIFC"), open: openAIFF},
	{name: "AU", magic: startsWith(".snd", "dns.", "\x00ds."), open: openAU},
	{name: "NIST SPHERE", magic: startsWith("NIST_1A"), open: openSPHERE},
	{name: "FLAC", magic: startsWith("fLaC"), open: openFLAC},
	serialG729(little),
	serialG729(big),

	capture("pcap", startsWith("\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d", "\x34\xcd\xb2\xa1", "\xa1\xb2\xcd\x34")),
	capture("pcapng", startsWith("\n\r\r\n????\x4d\x3c\x2b\x1a", "\n\r\r\n????\x1a\x2b\x3c\x4d")),
	capture("rtpdump", startsWith("#!rtpplay")),
	capture("snoop", startsWith("snoop\x00\x00\x00")),
	capture("Network Monitor", startsWith("GMBU")),

	external("Ogg or Opus", "ogg", startsWith("OggS")),
	external("M4A or MP4", "mov", startsWith("????ftyp")),
	external("WebM or Matroska", "matroska", startsWith("\x1a\x45\xdf\xa3")),
	external("WMA", "asf", startsWith("\x30\x26\xb2\x75\x8e\x66")),
	external("AMR", "amr", startsWith("#!AMR")),
	external("CAF", "caf", startsWith("caff")),
	external("Wave64", "w64", startsWith("riff\x2e\x91\xcf\x11")),
	external("WavPack", "wv", startsWith("wvpk")),
	external("AVI", "avi", startsWith("RIFF????AVI ")),
	framed("MP3", "mp3", mpegFrameBytes),
	framed("AAC", "aac", adtsFrameBytes),

	raw("mulaw", muLaw, ".ul", ".ulaw", ".mulaw", ".mu", ".pcmu", ".ulw"),
	raw("alaw", aLaw, ".al", ".alaw", ".pcma", ".alw"),
	raw("u8", unsigned8, ".u8", ".ub"),
	raw("s8", integer(1, little), ".s8", ".sb"),
	raw("s16le", integer(2, little), slices.AppendSeq([]string{".raw", ".pcm", ".s16", ".sw"}, maps.Keys(linearRates))...),
	raw("s16be", integer(2, big)),
	raw("s24le", integer(3, little), ".s24"),
	raw("s24be", integer(3, big)),
	raw("s32le", integer(4, little), ".s32"),
	raw("s32be", integer(4, big)),
	raw("f32le", float(4, little), ".f32"),
	raw("f32be", float(4, big)),
	raw("f64le", float(8, little), ".f64"),
	raw("f64be", float(8, big)),
	{name: "g729", extensions: []string{".g729", ".g729a"}, open: openPackedG729},
	rawExternal("gsm", "gsm", ".gsm"),
	rawExternal("g722", "g722", ".g722"),
	rawExternal("g723", "g723_1", ".g723"),
	rawExternal("g726-16", "g726le", ".g726-16", "-code_size", "2"),
	rawExternal("g726-24", "g726le", ".g726-24", "-code_size", "3"),
	rawExternal("g726-32", "g726le", ".g726-32", "-code_size", "4"),
	rawExternal("g726-40", "g726le", ".g726-40", "-code_size", "5"),
}

// RawFormats returns the names that Options.RawFormat takes.
func RawFormats() []string {
	var names []string
	for _, f := range formats {
		if f.magic == nil {
			names = append(names, f.name)
		}
	}
	return names
}

// rawFormatNamed also takes a format's extensions as its name.
func rawFormatNamed(name string) (*format, error) {
	plain := plainName(name)
	if f := find(func(f *format) bool {
		return f.magic == nil && (plainName(f.name) == plain || slices.Contains(f.extensions, "."+plain))
	}); f != nil {
		return f, nil
	}
	return nil, fmt.Errorf("--raw-format %q: choose from %s", name, strings.Join(RawFormats(), ", "))
}

func plainName(name string) string {
	return strings.NewReplacer("-", "", ".", "").Replace(strings.ToLower(name))
}

func find(wanted func(*format) bool) *format {
	for i := range formats {
		if wanted(&formats[i]) {
			return &formats[i]
		}
	}
	return nil
}

// identify goes by the content first, then by the flags, then by the name.
func identify(in *input) (*format, error) {
	head, err := skipTags(in)
	if err != nil {
		return nil, err
	}
	tagged := in.offset > 0
	rawFlags := in.options.RawFormat != "" || in.options.RawRate != 0 || in.options.RawChannels != 0
	byContent := find(func(f *format) bool { return f.magic != nil && f.magic(head) })
	if byContent != nil && (byContent.confirm == nil || tagged || byContent.confirm(head)) {
		if rawFlags {
			in.warn("is %s, so the --raw flags are ignored", byContent.name)
		}
		return byContent, nil
	}
	if in.options.RawFormat != "" {
		return rawFormatNamed(in.options.RawFormat)
	}
	if isText(head) {
		return nil, errors.New("is text, not audio")
	}
	extension := strings.ToLower(filepath.Ext(in.path))
	if f := find(func(f *format) bool { return slices.Contains(f.extensions, extension) }); f != nil {
		return f, nil
	}
	switch {
	case undecodedCodecs[extension] != "":
		return nil, undecoded(undecodedCodecs[extension])
	case byContent != nil && !rawFlags:
		return byContent, nil
	case tagged: // some taggers leave padding before the first frame
		return find(func(f *format) bool { return f.name == "MP3" }), nil
	}
	return nil, fmt.Errorf("is not in a known audio format (it starts with % x); "+
		"if it has no header, describe it, as in --raw-format s16le --raw-rate 8000", head[:min(len(head), 8)])
}

// skipTags passes any ID3 tags and returns the bytes that follow, unconsumed.
func skipTags(in *input) ([]byte, error) {
	const tagHeaderBytes, hasFooter, maxTags = 10, 0x10, 16
	for tags := 0; ; tags++ {
		head, err := in.arrived(headBytes)
		switch {
		case err != nil && err != io.EOF:
			return nil, err
		case len(head) == 0 && tags == 0:
			return nil, errors.New("is empty")
		case len(head) == 0:
			return nil, errNoSamples
		case tags == maxTags || !startsWith("ID3\x02??????", "ID3\x03??????", "ID3\x04??????")(head):
			return head, nil
		}
		var size int64
		for _, b := range head[6:tagHeaderBytes] {
			size = size<<7 | int64(b&0x7F)
		}
		if head[5]&hasFooter != 0 {
			size += tagHeaderBytes
		}
		if err := in.skip(tagHeaderBytes + size); isEnd(err) {
			return nil, errors.New("ends inside its ID3 tag, before any audio")
		} else if err != nil {
			return nil, err
		}
	}
}

// startsWith makes a magic test from patterns in which ? is any byte.
func startsWith(patterns ...string) func([]byte) bool {
	return func(head []byte) bool {
		return slices.ContainsFunc(patterns, func(pattern string) bool {
			for i := range len(pattern) {
				if i == len(head) || pattern[i] != '?' && pattern[i] != head[i] {
					return false
				}
			}
			return true
		})
	}
}

// isText recognises UTF-8 and marked UTF-16. Quiet mu-law and A-law can be all
// printable too, but are not made of words or numbers.
func isText(head []byte) bool {
	head = bytes.TrimPrefix(head[:min(len(head), 1024)], []byte("\xef\xbb\xbf"))
	if startsWith("\xff\xfe?\x00?\x00", "\xfe\xff\x00?\x00?")(head) {
		head = bytes.ReplaceAll(head[2:], []byte{0}, nil)
	}
	runes := bytes.Runes(head)
	for i, r := range runes {
		cutInTwo := i >= len(runes)-3
		if r == unicode.ReplacementChar && !cutInTwo || unicode.IsControl(r) && !unicode.IsSpace(r) {
			return false
		}
	}
	return bytes.ContainsAny(head, " ,\n") && bytes.ContainsFunc(head, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r)
	})
}
