//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

func TestTheFilterTutorial(t *testing.T) {
	t.Parallel()
	testenv.Program(t, "python3")
	var last outcome
	dir := t.TempDir()
	for _, block := range codeBlocks(t, "docs/fir.md") {
		if block[1] == "sh" {
			last = finish(t, dir, "bash", "-e", "-c", block[2])
			last.expect(t, strings.Count(block[2], "# exits 1"))
		} else {
			last.expect(t, last.status, strings.Split(strings.TrimSpace(block[2]), "\n")...)
		}
	}
}

// synthesiser takes a level from the host for every 100 samples, and sends it on each INT.
const synthesiser = `
        LDI @SR,80H
next:   OP MOV @NON,DR
        JRQM $
        OP MOV @TR,DRNF
        LDI @B,100
hold:   OP MOV @NON,NON OR ACCB,IDB
        JNZB hold
        JMP next
        ORG 100H
        OP MOV @SOM,TR DEC ACCB
        LDI @SR,80H
        OP RET
`

func bareFolder(t *testing.T) string {
	dir, ramp := t.TempDir(), make([]float32, 1000)
	for i := range ramp {
		ramp[i] = float32(61*i-30000) / (1 << 15)
	}
	for name, content := range map[string]string{
		"in.wav":    readFile(t, wavFile(t, "in.wav", 11025, 1, ramp)),
		"wire.asm":  "wait: JNSIAK wait\n OP MOV @SOM,SIM\n JMP wait\n",
		"slow.asm":  "wait: JNSIAK wait\n OP MOV @A,SIM\n OP MOV @SOM,A\n JMP wait\n",
		"wrong.asm": "wait: JNSIAK wait\n OP MOV @SOL,SIM\n JMP wait\n",
		"synth.asm": synthesiser,
		"ask.asm":   "next: OP MOV @NON,DR\n JRQM $\n JSOAK $\n OP MOV @SOM,DRNF\n JMP next\n",
		"data.txt":  "1000, -2000, 3000\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestABareLogHoldsAllThatRan(t *testing.T) {
	t.Parallel()
	dir := bareFolder(t)
	shell(t, dir, `
		for name in wire slow wrong; do lab7720 run --board bare --firmware $name.asm --record $name.lab --signal so=$name.wav in.wav; done
		rm wire.asm
		cmp in.wav wire.wav
		lab7720 session export wire.lab -o heard.wav; cmp in.wav heard.wav
		lab7720 run --rerun wire.lab --signal so=again.wav; cmp in.wav again.wav
		lab7720 session verify wire.lab
		lab7720 session verify --firmware slow.asm wire.lab
		lab7720 session diff --ignore-cycles wire.lab slow.lab
		lab7720 debug wire.lab -e 'goto sample 999' -e 'assert si == 61 * 999 - 30000'
		lab7720 debug --board bare --firmware slow.asm in.wav --record edited.lab -e 'goto sample 300' -e 'set si = 7' -e continue
		lab7720 session verify edited.lab
		lab7720 compare edited.lab --expect so=in.wav || true
		lab7720 session info wire.lab`).expect(t, 0, "at 11025 Hz", "took 3 of 362 cycles", "in 1 of 1000 values", "so[44] is 7")
	shell(t, dir, "lab7720 session diff wire.lab slow.lab").expect(t, 1, "cycles 3 against 4")
	shell(t, dir, "lab7720 session diff slow.lab edited.lab").expect(t, 1, "frame 2", "so[44] -11700 against 7")
	shell(t, dir, "lab7720 session verify --firmware wrong.asm wire.lab").expect(t, 1, "so[0] -30000 against 2897")
	shell(t, dir, "lab7720 session verify --firmware sift wire.lab").expect(t, 2, "pitch board")
}

func TestASynthesisersROMDumpBecomesSound(t *testing.T) {
	t.Parallel()
	dir := bareFolder(t)
	shell(t, dir, `
		lab7720 asm synth.asm -o synth.rom
		lab7720 run --board bare --firmware synth.rom --host-data data.txt --rate 10000 --signal so=out.csv --record out.lab
		rm data.txt
		lab7720 session verify out.lab
		lab7720 session info out.lab`).expect(t, 0, "3 numbers", "at 10000 Hz")
	for n, level := range map[int]int{0: 1000, 99: 1000, 100: -2000, 250: 3000} {
		if want := fmt.Sprintf("\n%d,%d,%d\n", n/128, n%128, level); !strings.Contains(readFile(t, filepath.Join(dir, "out.csv")), want) {
			t.Errorf("no %q", want)
		}
	}
}

func TestTheBoardsSayWhatTheyLack(t *testing.T) {
	t.Parallel()
	dir := bareFolder(t)
	for command, cause := range map[string]string{
		"compare --firmware wire.asm in.wav":                 "serial input, which the pitch board does not wire",
		"compare --board bare --firmware ask.asm --frames 2": "no --host-data",
	} {
		shell(t, dir, "lab7720 "+command).expect(t, 1, cause)
	}
	for command, cause := range map[string]string{
		"run --board naked":                             "pitch and bare",
		"run --rate 10000":                              "--board bare",
		"run --firmware fir --rate 500":                 "1000 to 125000",
		"run --firmware fir --host-firmware wire.asm":   "no Z-80",
		"run --firmware fir --host-data wire.asm":       "wire.asm: line 2",
		"compare --firmware fir --reference sift-fixed": "--expect",
	} {
		shell(t, dir, "lab7720 "+command).expect(t, 2, cause)
	}
}
