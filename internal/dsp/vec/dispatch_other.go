//go:build !amd64 || purego

package vec

// As useAVX2 is a constant here, the compiler drops every call to the functions
// below. They are declared so that one kernel's source serves all builds.
const (
	useAVX2    = false
	noAssembly = "vec: this build has no assembly"
)

func dotAVX2(a, b []float32) float32 { panic(noAssembly) }

func correlateAVX2(dst, a, b []float32) { panic(noAssembly) }

func correlateGroupAVX2(dst, a, b *float32, length int) { panic(noAssembly) }

func polyphaseAVX2(dst, src, bank []float32, taps, row, rowStep, srcStep int) { panic(noAssembly) }

func fromInt16AVX2(dst []float32, src []byte) { panic(noAssembly) }

func addAVX2(dst, a, b *float32, count int) { panic(noAssembly) }

func fadeAVX2(dst, src *float32, count, bends int, step float32) { panic(noAssembly) }

func halveAVX2(dst, src *float32, count int) { panic(noAssembly) }

func markPeaksAVX2(marks []byte, values []float32) { panic(noAssembly) }

func peakAVX2(product, energy *float32, count int, base float32) uint32 { panic(noAssembly) }

func multiplyAVX2(product, a, b *Phasor) { panic(noAssembly) }

func subtractAVX2(x *Frame, p *Phasor, cos, sin float32) { panic(noAssembly) }

func mulAVX2(dst, a, b *float32, count int) { panic(noAssembly) }

func divAVX2(dst, a, b *float32, count int) { panic(noAssembly) }

func maxAVX2(dst, a, b *float32, count int) { panic(noAssembly) }

func minAVX2(dst, a, b *float32, count int) { panic(noAssembly) }

func gateAVX2(dst, a, b *float32, count int) { panic(noAssembly) }

func mixAVX2(dst, a, b *float32, count int, gainA, gainB float32) { panic(noAssembly) }

func rescaleAVX2(dst, src *float32, count int, gain, offset, low, high float32) { panic(noAssembly) }

func sqrtAVX2(dst, src *float32, count int) { panic(noAssembly) }

func log2AVX2(dst, src *float32, count int) { panic(noAssembly) }

func reverseAVX2(dst, src *float32, count int) { panic(noAssembly) }

func fourRowsAVX2(dst, a, b *float32, terms, width, step, rowStep int) { panic(noAssembly) }

func wideRowAVX2(dst, a, b *float32, terms, width, step int) { panic(noAssembly) }

func oneRowAVX2(dst, a, b *float32, terms, width, step int) { panic(noAssembly) }

func butterfliesAVX2(dst, src, twiddles *float32, half, run int) { panic(noAssembly) }

func compareAVX2(a, b *float32, count int) (ab, aa, bb float32) { panic(noAssembly) }

func compareWeightedAVX2(a, b, weights *float32, count int) (ab, aa, bb float32) { panic(noAssembly) }
