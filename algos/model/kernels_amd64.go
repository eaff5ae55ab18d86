//go:build !purego

package model

import "golang.org/x/sys/cpu"

func multiply(product, a, b *phasor) {
	if cpu.X86.HasAVX2 {
		multiplyAVX2(product, a, b)
		return
	}
	multiplyGo(product, a, b)
}

func subtract(x *wave, p *phasor, cos, sin float32) {
	if cpu.X86.HasAVX2 {
		subtractAVX2(x, p, cos, sin)
		return
	}
	subtractGo(x, p, cos, sin)
}

//go:noescape
func multiplyAVX2(product, a, b *phasor)

//go:noescape
func subtractAVX2(x *wave, p *phasor, cos, sin float32)
