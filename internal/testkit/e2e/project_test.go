//go:build unix

package e2e

import "testing"

func TestALogOutlivesItsSources(t *testing.T) {
	dir := t.TempDir()
	shell(t, dir, `mkdir src
printf 'wait MACRO\n OP MOV @A,A\n ENDM\n' > src/m.inc
printf ' INCLUDE m.inc\ngo: wait\n wait\n LDI @A,N\n JMP go\n' > src/main.asm
lab7720 run --board bare --firmware src/main.asm -D N=3 -D TYPO --frames 2 --record t.lab`).
		expect(t, 0, "src/m.inc:2:5: warning: moving A to itself", "-D TYPO changes nothing")
	shell(t, dir, `lab7720 asm src/main.asm -D N=1 -o src/m.inc`).expect(t, 2, "same file as the input")
	shell(t, dir, `rm -r src; lab7720 session verify t.lab; printf 'break m.inc:2\nc\nc\nlist\n' | lab7720 debug t.lab`).
		expect(t, 0, "all 2 frames agree", "Breakpoint 1: 001h go+1 (m.inc:2, from main.asm:3)",
			"Breakpoint 1: 000h go (m.inc:2, from main.asm:2)", "=>    2   OP MOV @A,A")
}
