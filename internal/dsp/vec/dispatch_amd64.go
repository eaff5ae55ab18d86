//go:build !purego

package vec

import "golang.org/x/sys/cpu"

// useAVX2 chooses between the assembly and the Go twins, for every kernel.
var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func dotAVX2(a, b []float32) float32

//go:noescape
func correlateAVX2(dst, a, b []float32)

//go:noescape
func correlateGroupAVX2(dst, a, b *float32, length int)

//go:noescape
func polyphaseAVX2(dst, src, bank []float32, taps, row, rowStep, srcStep int)

//go:noescape
func fromInt16AVX2(dst []float32, src []byte)

//go:noescape
func addAVX2(dst, a, b *float32, count int)

//go:noescape
func fadeAVX2(dst, src *float32, count, bends int, step float32)

//go:noescape
func halveAVX2(dst, src *float32, count int)

//go:noescape
func markPeaksAVX2(marks []byte, values []float32)

//go:noescape
func peakAVX2(product, energy *float32, count int, base float32) uint32

//go:noescape
func multiplyAVX2(product, a, b *Phasor)

//go:noescape
func subtractAVX2(x *Frame, p *Phasor, cos, sin float32)

//go:noescape
func mulAVX2(dst, a, b *float32, count int)

//go:noescape
func divAVX2(dst, a, b *float32, count int)

//go:noescape
func maxAVX2(dst, a, b *float32, count int)

//go:noescape
func minAVX2(dst, a, b *float32, count int)

//go:noescape
func gateAVX2(dst, a, b *float32, count int)

//go:noescape
func mixAVX2(dst, a, b *float32, count int, gainA, gainB float32)

//go:noescape
func rescaleAVX2(dst, src *float32, count int, gain, offset, low, high float32)

//go:noescape
func sqrtAVX2(dst, src *float32, count int)

//go:noescape
func log2AVX2(dst, src *float32, count int)

//go:noescape
func reverseAVX2(dst, src *float32, count int)

//go:noescape
func fourRowsAVX2(dst, a, b *float32, terms, width, step, rowStep int)

//go:noescape
func wideRowAVX2(dst, a, b *float32, terms, width, step int)

//go:noescape
func oneRowAVX2(dst, a, b *float32, terms, width, step int)

//go:noescape
func butterfliesAVX2(dst, src, twiddles *float32, half, run int)

//go:noescape
func compareAVX2(a, b *float32, count int) (ab, aa, bb float32)

//go:noescape
func compareWeightedAVX2(a, b, weights *float32, count int) (ab, aa, bb float32)
