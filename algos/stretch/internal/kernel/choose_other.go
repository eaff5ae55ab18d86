//go:build !amd64 || purego

package kernel

func addWhole(_, _, _ []float32) (done int) { return 0 }

func correlateWhole(_ *[Group]float32, _, _ []float32) (done bool) { return false }

func fadeWhole(_, _ []float32, _ Curve, _ float32) (done int) { return 0 }

func halveWhole(_, _ []float32) (done int) { return 0 }

func peakWhole(_, _ []float32, _ float32) (best uint32, done int) { return 0, 0 }
