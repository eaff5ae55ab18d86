//go:build !purego

package vec

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

func dot(a, b []float32) float32 {
	if hasAVX2 {
		return dotAVX2(a, b)
	}
	return dotGo(a, b)
}

func correlate(dst, a, b []float32) {
	if hasAVX2 && len(dst) >= Lanes && len(a) > 0 {
		correlateAVX2(dst, a, b)
		return
	}
	correlateGo(dst, a, b)
}

func polyphase(dst, src, bank []float32, taps, row, rowStep, srcStep int) {
	if hasAVX2 {
		polyphaseAVX2(dst, src, bank, taps, row, rowStep, srcStep)
		return
	}
	polyphaseGo(dst, src, bank, taps, row, rowStep, srcStep)
}

func fromInt16(dst []float32, src []byte) {
	if hasAVX2 {
		fromInt16AVX2(dst, src)
		return
	}
	fromInt16Go(dst, src)
}

//go:noescape
func dotAVX2(a, b []float32) float32

//go:noescape
func correlateAVX2(dst, a, b []float32)

//go:noescape
func polyphaseAVX2(dst, src, bank []float32, taps, row, rowStep, srcStep int)

//go:noescape
func fromInt16AVX2(dst []float32, src []byte)
