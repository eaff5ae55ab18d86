package audio

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/frontend"
)

func soxMakes(t testing.TB, name string, levels []int16) []byte {
	path := filepath.Join(t.TempDir(), name)
	run(t, wav16(1, levels), "sox -t wav -", path)
	return load(t, path)
}

func TestBadInputIsRefused(t *testing.T) {
	data := chunk(little, "data", make([]byte, 16))
	for _, c := range []struct {
		content []byte
		want    string
	}{
		{nil, "is empty"},
		{[]byte("time_s,f0_hz\r\n0.01,120\r\n"), "is text"},
		{[]byte("\xff\xfet\x00o\x00 \x00d\x00o\x00"), "is text"},
		{[]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\x0d"), "not in a known audio format"},
		{wav16(1, nil), "no audio samples"},
		{wav16(1, nil)[:30], "ends inside its WAV header"},
		{riff(formatChunk(tagInteger, 0, 8000, 16), data), "0 channels"},
		{riff(formatChunk(tagInteger, 30000, 8000, 16), data), "30000 channels"},
		{riff(formatChunk(tagInteger, 1, 0, 16), data), "rate of 0 Hz"},
		{riff(formatChunk(tagInteger, 1, 4e9, 8), data), "rate of 4000000000 Hz"},
		{riff(formatChunk(tagInteger, 1, 8000, 0), data), "0 bits"},
		{riff(formatChunk(tagFloat, 1, 8000, 24), data), "24 bits"},
		{riff(chunk(little, "fmt ", []uint16{1, 1, 8000, 0, 32000, 0, 4, 16}), data), "contradicts itself"},
		{riff(chunk(little, "fmt ", "short!"), data), "only 6 bytes"},
		{riff(data), `no "fmt " chunk`},
		{riff(make([]byte, 100)), "no chunk starts at byte 12"},
		{riff(bytes.Repeat(chunk(little, "JUNK"), 5000)), "first 4096 chunks"},
		{riff(pack(little, "JUNK", uint32(4e9), make([]byte, 100))), "ends inside its WAV header"},
		{pack(big, ".snd", []uint32{24, 8, 99, 8000, 1}), "AU encoding 99"},
		{pack(big, ".snd", []uint32{4, 8, 3, 8000, 1}), "inside itself"},
		{[]byte("NIST_1A\n9999999\n"), "header size"},
		{[]byte("NIST_1A\n     36\nsample_rate -i 8000\n"), "byte order is unknown"},
		{[]byte("fLaC\x00\x00\x00\x22\x10"), "ends inside its FLAC header"},
	} {
		t.Run(c.want, func(t *testing.T) {
			path := save(t, "bad.wav", c.content)
			read(path, Options{}).checkError(t, path+": ", c.want)
			readPipe(c.content).checkError(t, "standard input: ", c.want)
		})
	}
	read(t.TempDir(), Options{}).checkError(t, "is a folder")
	read(filepath.Join(t.TempDir(), "absent.wav"), Options{}).checkError(t, "absent.wav: ")
	read(save(t, "notes.raw", []byte("not audio\n")), Options{}).checkError(t, "is text")
	read("", Options{RawFormat: "s17"}).checkError(t, "choose from mulaw")
	read("", Options{RawRate: 8}).checkError(t, "--raw-rate 8")
	read("", Options{Channel: 2}).checkError(t, "no channel 2, only 1 channel")
}

func TestCutFileGivesWhatItHolds(t *testing.T) {
	levels, want := warble(20000)
	for _, name := range []string{"x.wav", "x.aiff", "x.au", "x.sph", "x.flac"} {
		t.Run(name, func(t *testing.T) {
			whole := soxMakes(t, name, levels)
			cut := whole[:len(whole)*3/4|1]
			for _, got := range []reading{read(save(t, name, cut), Options{}), readPipe(cut)} {
				got.check(t, want[:max(12000, len(got.samples))], "is cut short")
			}
		})
	}
}

func TestUnreadSamplesDrawAWarning(t *testing.T) {
	levels, want := warble(1000)
	stale := pack(little, wav16(1, levels[:400]), levels[400:])
	read(save(t, "x.wav", stale), Options{}).check(t, want[:400], "1200 bytes after the end")
}

func TestFLACDamageAndTags(t *testing.T) {
	levels, want := warble(20000)
	content := soxMakes(t, "x.flac", levels)
	readPipe(pack(big, "ID3\x04\x00\x00\x00\x00\x00\x02ab", content, "TAG", make([]byte, 125))).check(t, want, "")
	content[len(content)/2] ^= 1
	readPipe(content).checkError(t, "at 1.024 s: a FLAC frame is damaged")
}

func TestWildFloatsAreTamed(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(-1))
	floatWAV := func(samples ...float32) []byte {
		return riff(formatChunk(tagFloat, 1, 8000, 32), chunk(little, "data", samples))
	}
	readPipe(floatWAV(1.5, nan, inf, 1e-40)).check(t, []float32{1.5, 0, 0, 0}, "NaN or infinite")
	readPipe(floatWAV(900, -1e30)).check(t, []float32{900, -32768}, "far beyond full scale")
}

func TestReadErrorIsNoEnd(t *testing.T) {
	start := bytes.NewReader(wav16(1, make([]int16, 100))[:100])
	read("-", Options{Stdin: io.MultiReader(start, iotest.ErrReader(os.ErrPermission))}).checkError(t, "permission")
}

func TestChannels(t *testing.T) {
	levels, want := warble(20000)
	half := make([]float32, len(want))
	for i := range half {
		half[i] = want[i] / 2
	}
	for name, c := range map[string]struct {
		gains   []int16
		channel int
		want    []float32
		warning string
	}{
		"equal":      {gains: []int16{1, 1, 1}, want: want},
		"one silent": {gains: []int16{0, 1}, want: half},
		"picked":     {gains: []int16{0, -1, 1}, channel: 3, want: want},
		"opposite":   {gains: []int16{1, -1}, want: make([]float32, len(want)), warning: "cancel"},
	} {
		t.Run(name, func(t *testing.T) {
			var frames []int16
			for _, level := range levels {
				for _, gain := range c.gains {
					frames = append(frames, gain*level)
				}
			}
			path := save(t, "x.wav", wav16(uint16(len(c.gains)), frames))
			for _, block := range []int{1, 777, 50000} {
				var got reading
				source, err := OpenMono(path, Options{Channel: c.channel, Warn: func(m string) { got.warnings += m + "\n" }})
				if err != nil {
					t.Fatal(err)
				}
				got.samples, got.err = drain(source, block)
				got.check(t, c.want, c.warning)
				source.Close()
			}
		})
	}
}

// silentPipe fails the test where a live pipe would block.
type silentPipe struct{ t *testing.T }

func (p silentPipe) Read([]byte) (int, error) {
	p.t.Error("waited for input while holding samples")
	return 0, io.EOF
}

func TestPipeGivesWhatHasArrived(t *testing.T) {
	levels, _ := warble(50)
	for _, name := range []string{"x.wav", "x.au", "x.flac"} {
		source, err := OpenMono("-", Options{Stdin: io.MultiReader(bytes.NewReader(soxMakes(t, name, levels)), silentPipe{t})})
		if err != nil {
			t.Fatal(err)
		}
		if n, err := source.Read(make([]float32, 4096)); n != len(levels) {
			t.Errorf("%s: %d samples, error %v", name, n, err)
		}
	}
}

func TestReadingDoesNotAllocate(t *testing.T) {
	levels, _ := warble(200000)
	for name, content := range map[string][]byte{"stereo WAV": wav16(2, levels), "FLAC": soxMakes(t, "x.flac", levels)} {
		source, err := OpenMono("-", Options{Stdin: bytes.NewReader(content)})
		if err != nil {
			t.Fatal(err)
		}
		dst := make([]float32, 4096)
		if allocations := testing.AllocsPerRun(20, func() { _, err = source.Read(dst) }); allocations > 0 || err != nil {
			t.Errorf("%s: %v allocations a block, error %v", name, allocations, err)
		}
	}
}

func TestEmptyPathIsTheDemo(t *testing.T) {
	want, _, _ := synth.Demo()
	read("", Options{}).check(t, want, "")
}

func TestWriter(t *testing.T) {
	levels, samples := warble(100000)
	samples = append(samples, 1, -1, 1.5, float32(math.NaN()))
	want := wav16(2, append(levels, 32767, -32768, 32767, 0))
	path := filepath.Join(t.TempDir(), "out.wav")
	w, err := CreateWAV(path, 8000, 2)
	if err != nil {
		t.Fatal(err)
	}
	for block := range slices.Chunk(samples, 33334) {
		if err := w.Write(block); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Commit(); err != nil || w.Clipped() != 2 || !bytes.Equal(load(t, path), want) {
		t.Errorf("the file differs, or error %v, or %d clipped", err, w.Clipped())
	}
	if _, err := CreateWAV(filepath.Join(t.TempDir(), "out.MP3"), 8000, 1); err == nil || !strings.Contains(err.Error(), "always WAV") {
		t.Errorf("a misleading name gave %v", err)
	}
}

func FuzzOpen(f *testing.F) {
	levels, _ := warble(40)
	f.Add(wav16(2, levels))
	f.Add(riff(chunk(little, "ds64", make([]byte, 28)), chunk(little, "data", levels), formatChunk(tagFloat, 1, 8000, 32)))
	for _, name := range []string{"x.aiff", "x.aifc", "x.au", "x.sph", "x.flac"} {
		f.Add(soxMakes(f, name, levels))
	}
	f.Add(g729WAV(0x83, 2, slices.Concat(someFrames()...)))
	f.Add(serialFrames(little, []byte("ten bytes!"), nil))
	path := save(f, "fuzz", nil)
	f.Fuzz(func(t *testing.T, content []byte) {
		t.Setenv("PATH", "") // ffmpeg is not what is tested
		if err := os.WriteFile(path, content, 0o666); err != nil {
			t.Fatal(err)
		}
		file, piped := read(path, Options{}), readPipe(content)
		if file.err == nil && (len(file.samples) == 0 || len(file.samples)%file.channels != 0 || file.rate < MinRate) {
			t.Fatalf("%d samples in %d channels at %d Hz", len(file.samples), file.channels, file.rate)
		}
		if slices.ContainsFunc(file.samples, func(x float32) bool { return math.IsNaN(float64(x - x)) }) {
			t.Fatal("a sample is not finite")
		}
		if file.err == nil && piped.err == nil && !slices.Equal(file.samples, piped.samples[:min(len(file.samples), len(piped.samples))]) {
			t.Fatal("a file and a pipe give different samples")
		}
	})
}

// BenchmarkFileToCodes times all that stands between a file and the board.
func BenchmarkFileToCodes(b *testing.B) {
	demo, _, _ := synth.Demo()
	for _, form := range []string{"-r 8000 -b 16 -t wav", "-r 16000 -b 16 -t wav", "-r 20000 -b 16 -t wav",
		"-r 44100 -b 16 -c 2 -t wav", "-r 48000 -b 24 -t wav", "-r 48000 -t wav", "-r 16000 -b 16 -t flac"} {
		path := save(b, "x", run(b, pack(little, demo), "sox -t f32 -L -r 16000 -c 1 - "+form+" - repeat 6"))
		b.Run(form, func(b *testing.B) {
			frames, block := 0, make([]float32, 4096)
			for b.Loop() {
				source, err := OpenMono(path, Options{})
				if err != nil {
					b.Fatal(err)
				}
				encoder := frontend.New(source.Rate())
				for n, err := source.Read(block); err == nil; n, err = source.Read(block) {
					encoder.Push(block[:n])
					frames += n
				}
				source.Close()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(frames), "ns/frame")
		})
	}
}
