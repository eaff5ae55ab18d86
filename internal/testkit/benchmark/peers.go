//go:build linux

package main

import (
	"fmt"
)

// inputSeconds is the length of 8k.wav, 20k.wav and 22k.wav.
const inputSeconds = 600

func (b *bench) heading() {
	b.printf("\n| What | Ours | Peer | Ratio |\n| --- | ---: | --- | ---: |")
}

func (b *bench) cores() {
	rate := func(command string) contender { return b.reported(oneCore+command, "Minstr/s") }
	m := b.inTurn(
		rate("./z80ex"),
		rate(goBenchmark("upd7720", "RunLoop/slice=10000")),
		rate(goBenchmark("upd7720", "RunFirmware/slice=10000")),
		rate(goBenchmark("z80", "Run$/budget=500$")),
		b.cpuSeconds("./lab7720 run 8k.wav"),
		b.cpuSeconds("./lab7720 run --firmware fir --signal so=so.wav 8k.wav"),
	)
	b.heading()
	for i, name := range []string{"7720 core, multiply-accumulate loop", "7720 core, SIFT firmware", "Z-80 core"} {
		b.printf("| %s | %.0f M/s | libz80ex, %.0f M/s | %.1f |", name, m[1+i], m[0], m[1+i]/m[0])
	}
	b.printf("| whole board, `run` | %.2f s | real time | %.0f |", m[4], inputSeconds/m[4])
	b.printf("| bare chip, `run --firmware fir --signal so=OUT` | %.2f s | real time | %.0f |", m[5], inputSeconds/m[5])
}

// race prints how one of our commands compares with the faster of some peers.
func (b *bench) race(name, ours string, peers ...[2]string) {
	contenders := []contender{b.cpuSeconds("./lab7720 " + ours)}
	for _, peer := range peers {
		contenders = append(contenders, b.cpuSeconds(peer[1]))
	}
	m := b.inTurn(contenders...)
	peer, seconds := "real time", float64(inputSeconds)
	for i := range peers {
		if m[1+i] < seconds {
			peer, seconds = fmt.Sprintf("%s, %.3f s", peers[i][0], m[1+i]), m[1+i]
		}
	}
	b.printf("| %s | %.3f s | %s | %.1f |", name, m[0], peer, seconds/m[0])
}

func (b *bench) commands() {
	b.heading()
	for _, input := range []struct{ kHz, aubioWindow int }{{8, 512}, {20, 1024}} {
		for _, algorithm := range []struct {
			name   string
			stepMS int
		}{{"viterbi", 5}, {"sift", 16}, {"area", 5}} {
			hop := input.kHz * algorithm.stepMS
			b.race(fmt.Sprintf("`pitch --algo %s`, %d kHz", algorithm.name, input.kHz),
				fmt.Sprintf("pitch --algo %s %dk.wav", algorithm.name, input.kHz),
				[2]string{"aubio", fmt.Sprintf("aubiopitch -i %dk.wav -p yinfft -B %d -H %d -s -50", input.kHz, input.aubioWindow, hop)},
				[2]string{"RAPT", fmt.Sprintf("sptk pitch -a 0 -s %d -p %d -L 50 -H 500 -o 1 %[1]dk.f32", input.kHz, hop)})
		}
	}
	b.race("`pitch --algo tracer`, 22,050 Hz", "pitch --algo tracer 22k.wav",
		[2]string{"aubio", "aubiopitch -i 22k.wav -p yinfft -B 2048 -H 256"})
	b.race("G.729 decoding", "convert speech.g729 -", [2]string{"bcg729", "./bcg729 speech.g729"})
	for _, alpha := range []float64{0.5, 2} {
		peer := [2]string{"soundstretch", fmt.Sprintf("soundstretch 8k.wav theirs.wav -tempo=%g -speech", 100*(1/alpha-1))}
		b.race(fmt.Sprintf("`stretch`, dual, alpha %g", alpha), fmt.Sprintf("stretch --alpha %g 8k.wav ours.wav", alpha), peer)
		b.race(fmt.Sprintf("`stretch`, adaptive, alpha %g", alpha), fmt.Sprintf("stretch --alpha %g --method adaptive 8k.wav ours.wav", alpha), peer)
	}
	b.race("`model --method damped`", "model --method damped 8k.wav ours.wav")
}
