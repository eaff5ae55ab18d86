//go:build !amd64 || purego

package model

func multiply(product, a, b *phasor) { multiplyGo(product, a, b) }

func subtract(x *wave, p *phasor, cos, sin float32) { subtractGo(x, p, cos, sin) }
