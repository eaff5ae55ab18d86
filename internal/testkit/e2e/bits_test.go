//go:build unix

package e2e

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lab7720/internal/audio"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

// deepFile writes an odd number of samples that 16 bits cannot hold.
func deepFile(t *testing.T, depth audio.Depth) (path string, samples []float32) {
	t.Helper()
	for i := range 801 {
		samples = append(samples, float32((i%40-20)*200003)/(1<<23))
	}
	if depth == audio.Float32 {
		samples[1], samples[2] = 1e-12, 1.5
	}
	path = filepath.Join(t.TempDir(), "deep.wav")
	out, err := depth.CreateWAV(path, 8000, 1)
	if err != nil || out.Write(samples) != nil || out.Commit() != nil {
		t.Fatal("cannot write the input", err)
	}
	return path, samples
}

func TestBitsKeepsEverySampleAndItsLossIsTold(t *testing.T) {
	t.Parallel()
	for _, depth := range []audio.Depth{audio.Bits24, audio.Float32} {
		in, want := deepFile(t, depth)
		dir, bits := filepath.Dir(in), " --bits "+depth.String()
		for _, command := range []string{"convert", "stretch --alpha 1", "model"} {
			shell(t, dir, "lab7720 "+command+" deep.wav out.wav").expect(t, 0, "16-bit;"+bits+" keeps the depth")
			if told := shell(t, dir, "lab7720 "+command+bits+" deep.wav - 2>&1 >piped.wav").ok(t); strings.Contains(told, "depth") {
				t.Errorf("%s%s says %s", command, bits, told)
			}
			got, _ := corpus.Read(t, filepath.Join(dir, "piped.wav"))
			deep := slices.ContainsFunc(got, func(sample float32) bool { return sample*(1<<15) != float32(int(sample*(1<<15))) })
			if !deep || command != "model" && !slices.Equal(got, want) {
				t.Errorf("%s%s loses depth", command, bits)
			}
		}
	}
	in, _ := deepFile(t, audio.Bits24)
	shell(t, filepath.Dir(in), "lab7720 run --bits 24 --signal residual=signal.wav deep.wav && lab7720 convert signal.wav out.wav").expect(t, 0, "the input is 24-bit")
	lab(t, "convert", "--bits", "32", "in.wav", "out.wav").expect(t, 2, "give 16, 24 or float")
}

func TestSoxReadsEveryDepth(t *testing.T) {
	t.Parallel()
	sox := testenv.Program(t, "sox")
	for depth, want := range map[audio.Depth]string{audio.Bits24: "24-bit Signed", audio.Float32: "32-bit Floating"} {
		in, _ := deepFile(t, depth)
		if info := shell(t, "", sox+" --i "+in+" 2>&1").ok(t); !strings.Contains(info, want) || !strings.Contains(info, "801 samples") || strings.Contains(info, "WARN") {
			t.Errorf("sox says %s", info)
		}
	}
}
