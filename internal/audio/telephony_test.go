package audio

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

// alignmentWarning is what reading packed frames would draw, without decoding them.
func alignmentWarning(content []byte) (warning string) {
	var a alignment
	for ; len(content) >= 10 && warning == ""; content = content[10:] {
		warning = a.watch(content[:10])
	}
	return warning
}

func checkLostAt(t *testing.T, warning string, frame int, cause string) {
	t.Helper()
	found := regexp.MustCompile(`at about ([\d.]+) s`).FindStringSubmatch(warning)
	if found == nil || !strings.Contains(warning, cause) {
		t.Fatalf("frame %d: got %q, want %q", frame, warning, cause)
	}
	if at, _ := strconv.ParseFloat(found[1], 64); at < float64(frame)/100 || at > float64(frame)/100+0.25 {
		t.Errorf("frame %d: %s", frame, warning)
	}
}

func withRTP(frames [][]byte, perPacket int) (content []byte) {
	for number, payload := range slices.Collect(slices.Chunk(frames, perPacket)) {
		content = append(content, pack(big, "\x80\x12", uint16(65530+number), uint32(80*perPacket*number), "ssrc", slices.Concat(payload...))...)
	}
	return content
}

func TestLostAlignmentIsPlacedAndExplained(t *testing.T) {
	for seed, at := range []int{0, 1, 77, 1500, 2900} {
		frames := randomFrames(3000, byte(seed))
		before, after := slices.Concat(frames[:at]...), slices.Concat(frames[at:]...)
		for extra := 1; extra < 10; extra++ {
			cause := map[int]string{0: "Annex B (silence compression)", 1: "lost or added"}[extra%2]
			checkLostAt(t, alignmentWarning(slices.Concat(before, make([]byte, extra), after)), at, cause)
		}
		for _, perPacket := range []int{1, 2, 3, 6} {
			checkLostAt(t, alignmentWarning(slices.Concat(before, withRTP(frames[at:], perPacket))), at, "RTP headers")
		}
		pauses := slices.Clone(before)
		for burst := range slices.Chunk(frames[at:], 4) {
			pauses = append(append(pauses, 0x34, 0x56), slices.Concat(burst...)...)
		}
		checkLostAt(t, alignmentWarning(pauses), at, "Annex B")
	}
	frames := randomFrames(100, 0)
	shifted := slices.Concat(slices.Concat(frames[:40]...), []byte{1, 2}, slices.Concat(frames[40:]...))
	if got := read(save(t, "x.g729", shifted), Options{}); !strings.Contains(got.warnings, "2 bytes late") || strings.Count(got.warnings, "\n") != 1 {
		t.Errorf("reading warns %q", got.warnings)
	}
}

func TestDamagedFramesAreNoLossOfAlignment(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range 20 {
		frames := randomFrames(5000, byte(seed))
		for i := range frames {
			if burst := i%1000 < 20; burst || random.IntN(20) == 0 {
				frames[i] = pack(big, random.Uint64(), uint16(random.Uint32()))
			} else if i > 4500 && i < 4600 {
				clear(frames[i])
			}
		}
		if warning := alignmentWarning(slices.Concat(frames...)); warning != "" {
			t.Errorf("seed %d: %s", seed, warning)
		}
	}
}

func TestRealG729IsAlignedUntilItIsShifted(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, "g729", "raw"), "*.g729"))
	if len(paths) == 0 {
		t.Fatal("no streams")
	}
	for _, path := range paths {
		content := load(t, path)
		if warning := alignmentWarning(content); warning != "" {
			t.Errorf("%s: %s", path, warning)
		}
		for at := 0; at < len(content)/10-80; at += 37 {
			checkLostAt(t, alignmentWarning(slices.Insert(slices.Clone(content), 10*at, 0x34, 0x56)), at, "Annex B")
		}
	}
}

func FuzzAlignment(f *testing.F) {
	f.Add(withRTP(someFrames(), 2))
	f.Fuzz(func(t *testing.T, content []byte) {
		for i := 0; i+10 <= len(content); i += 10 {
			if !parityHolds(content[i:]) {
				alignmentWarning(content)
				return
			}
		}
		if warning := alignmentWarning(content); warning != "" {
			t.Fatalf("every parity holds, yet it %s", warning)
		}
	})
}

func g729WAV(tag, channels uint16, data []byte) []byte {
	format := chunk(little, "fmt ", tag, channels, uint32(8000), 1000*uint32(channels), 10*channels, uint16(0), uint16(0))
	return riff(format, chunk(little, "data", data), chunk(little, "LIST", "INFO and more than a frame"))
}

func TestG729InWAV(t *testing.T) {
	left, right := someFrames(), randomFrames(30, 2)
	want := decodedFrames(left...)
	for _, tag := range g729Tags {
		content := g729WAV(tag, 1, slices.Concat(left...))
		read(save(t, "x.wav", content), Options{}).check(t, want, "")
		readPipe(content).check(t, want, "")
		readPipe(content[:46+105]).check(t, want[:800], "cut short")
	}
	var both []byte
	for i := range left {
		both = slices.Concat(both, left[i], right[i])
	}
	read(save(t, "x.wav", g729WAV(0x83, 2, both)), Options{Channel: 2}).check(t, decodedFrames(right...), "")
	readPipe(g729WAV(0x83, 1, append(slices.Concat(left...), 1, 2))).check(t, want, "Annex B")
}

func TestPacketCapturesAreNamed(t *testing.T) {
	for _, start := range []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\x3c\x4d", "\n\r\r\n\x1c\x00\x00\x00\x4d\x3c\x2b\x1a", "#!rtpplay1.0 192.0.2.1/4000\n"} {
		path := save(t, "call.g729", append([]byte(start), make([]byte, 100)...))
		read(path, Options{}).checkError(t, "packet capture", "Wireshark")
		read(path, Options{RawFormat: "mulaw"}).checkError(t, "packet capture")
	}
}

func TestAsteriskFiles(t *testing.T) {
	levels, want := warble(500)
	for extension, rate := range map[string]int{"sln": 8000, "SLN16": 16000, "sln44": 44100, "sln192": 192000} {
		named, flagged := read(save(t, "x."+extension, pack(little, levels)), Options{}), read(save(t, "x", pack(little, levels)), Options{RawFormat: extension})
		named.check(t, want, "")
		if named.rate != rate || flagged.rate != rate {
			t.Errorf("%s is read at %d and %d Hz", extension, named.rate, flagged.rate)
		}
	}
	read(save(t, "x.ilbc", pack(little, levels)), Options{}).checkError(t, "iLBC")
}

func TestAsteriskCodecsGoThroughFFmpeg(t *testing.T) {
	levels, _ := warble(3200)
	for extension, command := range map[string]string{
		"gsm": "sox -t wav - -t gsm -", "g722": "ffmpeg -i - -ar 16000 -f g722 -", "g726-24": "ffmpeg -i - -code_size 3 -f g726le -",
	} {
		got := read(save(t, "x."+extension, run(t, wav16(1, levels), command)), Options{})
		if got.err != nil || got.warnings != "" || len(got.samples) != got.rate*4/10 {
			t.Errorf("%s: %d samples at %d Hz, %q, %v", extension, len(got.samples), got.rate, got.warnings, got.err)
		}
	}
}

func TestGSMInWAVWarnsOnlyOfRealDamage(t *testing.T) {
	levels, _ := warble(13 * 320)
	path := filepath.Join(t.TempDir(), "gsm.wav")
	run(t, wav16(1, levels), "sox -t wav - -e gsm-full-rate", path)
	if got := read(path, Options{}); got.err != nil || got.warnings != "" || len(got.samples) != len(levels) {
		t.Errorf("%d samples, %q, %v", len(got.samples), got.warnings, got.err)
	}
	if err := os.Truncate(path, 500); err != nil {
		t.Fatal(err)
	}
	if got := read(path, Options{}); !strings.Contains(got.warnings, "cut short") {
		t.Errorf("half of it draws %q, %v", got.warnings, got.err)
	}
}

func Test24BitsInFourBytes(t *testing.T) {
	levels, want := warble(500)
	const quiet = 20000 // samples, more than is searched at once
	levels, want = append(make([]int16, quiet), levels...), append(make([]float32, quiet), want...)
	stored := func(word func(level int32) int32) []byte {
		var words []int32
		for _, level := range levels {
			words = append(words, word(int32(level)))
		}
		format := chunk(little, "fmt ", uint16(tagInteger), uint16(1), uint32(8000), uint32(32000), uint16(4), uint16(24))
		return riff(format, chunk(little, "data", words))
	}
	low, unsigned, high := stored(func(l int32) int32 { return l << 8 }), stored(func(l int32) int32 { return l << 8 & 0xFFFFFF }), stored(func(l int32) int32 { return l << 16 })
	for i, content := range [][]byte{low, unsigned, high} {
		read(save(t, fmt.Sprint(i, ".wav"), content), Options{}).check(t, want, "")
	}
	readPipe(stored(func(l int32) int32 { return 0x12345678 })).checkError(t, "contradicts itself")
	readPipe(low).check(t, want, "")
	if got := readPipe(high); !strings.Contains(got.warnings, "name the file") {
		t.Errorf("a pipe that turns out otherwise draws %q", got.warnings)
	}
}
