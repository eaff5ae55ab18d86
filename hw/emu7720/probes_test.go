package emu7720_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

// withCountdown is firmware that marks a loop at start-up, before any interrupt.
func withCountdown(t *testing.T, from int) emu7720.Firmware {
	return withDSP(t, fmt.Sprintf(`
        LDI @A,%d
        MARK count
        MARK same
loop:   OP MOV @TR,A DEC ACCA
        JNZA loop
        LDI @SOL,1
        LDI @DR,1234H
        JMP $
`, from))
}

func TestEveryMarkedValueIsKeptOrIsAFault(t *testing.T) {
	f := withCountdown(t, 5000)
	if got, want := f.Info().Signals, []string{"count", "same", "so", "dr"}; !slices.Equal(got, want) {
		t.Errorf("signals %v, want %v", got, want)
	}
	first := run(t, f, vowel(0.05), emu7720.Options{Detail: true})[0]
	for _, name := range []string{"count", "same"} {
		if values := first.Detail.Values(name); len(values) != 5000 || values[0] != 5000 || values[4999] != 1 {
			t.Errorf("%s has %d values", name, len(values))
		}
	}
	if so, dr := first.Detail.Values(hw.SignalSO), first.Detail.Values(hw.SignalDR); !slices.Equal(so, []int16{-0x8000}) || !slices.Equal(dr, []int16{0x1234}) {
		t.Errorf("so %v, dr %v", so, dr)
	}
	if strings.Contains(first.Fault, "limit") {
		t.Error(first.Fault)
	}
	if fault := run(t, withCountdown(t, 20000), vowel(0.05), emu7720.Options{Detail: true})[0].Fault; !strings.Contains(fault, "16384") {
		t.Errorf("fault %q does not name the limit", fault)
	}
}

func TestDRHoldsTheRawPeriod(t *testing.T) {
	for _, result := range run(t, builtIn(t), vowel(0.2), emu7720.Options{Detail: true}) {
		if got := result.Detail.Values(hw.SignalDR); !slices.Equal(got, []int16{int16(result.RawPeriod)}) {
			t.Fatalf("frame %d: dr %v, raw period %d", result.Frame, got, result.RawPeriod)
		}
	}
}
