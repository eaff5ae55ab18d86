//go:build !amd64 || purego

package vec

func dot(a, b []float32) float32 { return dotGo(a, b) }

func correlate(dst, a, b []float32) { correlateGo(dst, a, b) }

func polyphase(dst, src, bank []float32, taps, row, rowStep, srcStep int) {
	polyphaseGo(dst, src, bank, taps, row, rowStep, srcStep)
}

func fromInt16(dst []float32, src []byte) { fromInt16Go(dst, src) }
