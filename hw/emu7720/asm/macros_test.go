package asm

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"strings"
	"testing"
)

// folder gives sources that include one another.
type folder map[string]string

func (f folder) open(_, name string) (string, []byte, error) {
	text, found := f[name]
	if !found {
		return "", nil, fs.ErrNotExist
	}
	return name, []byte(text), nil
}

func (f folder) assemble(cpu CPU, defines ...string) (*Program, error) {
	return Options{Defines: defines, Open: f.open}.Assemble(cpu, "main.asm", f["main.asm"])
}

func TestMacrosEqualPasmo(t *testing.T) {
	cpu, source := readTestdata(t, "macros_z80.asm")
	if got, want := mustAssemble(t, cpu, source).Z80, pasmo(t, source); !bytes.Equal(got, want) {
		t.Errorf("got  % X\nwant % X", got, want)
	}
}

// Each source must give the same as the plain one beside it.
func TestSpellings(t *testing.T) {
	for cpu, pairs := range map[CPU][][2]string{
		Z80: {
			{`x: ld a,'\' \ inc a \ y: jr y ; \ nop`, "LD A,92\nINC A\nJR $"},
			{" add 30h\n adc b\n sbc (hl)\n sub a,b\n and a,7\n cp a,(ix+1)", "ADD A,30H\nADC A,B\nSBC A,(HL)\nSUB B\nAND 7\nCP (IX+1)"},
			{" ex af,af\n ex hl,de\n jp hl\n in a,5\n out 5,a\n ld a,[hl]\n ld [ix+2],b", "EX AF,AF'\nEX DE,HL\nJP (HL)\nIN A,(5)\nOUT (5),A\nLD A,(HL)\nLD (IX+2),B"},
			{` db "a\0\12\e\'", &FF, &H10, #0x20, 1111$0000b, 3&1`, "DB 97,0,10,27,39,255,16,32,240,1"},
			{"TITLE Add two numbers, it's easy\n .Z80\n ASEG\n.nolist\n PUBLIC x\n.nolist\n* old\n10 x:: NOP // new", "NOP"},
			{" .byte 1\n .word end\n .text \"a\"\n .asciz \"b\"\n .fill 2,9\n .align 8\n .block 1\nend: .db 7", "DB 1,9,0,97,98,0,9,9,0,7"},
			{" db N\n#define N 4\n#define SUM 1+2\n#define EQU .equ\nk EQU SUM*N\n db k", "DB 4,9"},
			{"#define bcall(x) rst 28h \\ .dw x\n#define twice(x) x+x\nhere bcall(twice(twice(2))) \\ jr here", "RST 28H\nDW 8\nJR 0"},
			{"#define ON\n#ifdef ON\n db 1\n#endif\n#undef ON\n#if defined(ON)\n db 2\n#elif 1\n db 3\n#else\n db 4\n#endif", "DB 1,3"},
			{" .equ one,1\n defc two = 2\nn set 3\n db one,two,n\nn = n+1\n db n\nx set 1,a", "DB 1,2,3,4\nSET 1,A"},
			{" .macro put a1 a2\n db \\a1,\\a2\n .endm\n put 1,<2,3>\n dup 2 \\ nop \\ edup\n irpc c,45\n db c\n endm\n irp r,<b,c>\n inc r\nendr", "DB 1,2,3,0,0,4,5,4,12"},
			{"m macro x\n ifb <x>\n db 1\n else\n db x\n endif\n endm\n m\n m 2", "DB 1,2"},
			{"a1: nop\n.x: jr .x\nb1: jr .x\n.x jr a1.x\n jr .only\nc1:\n.only: nop", "NOP\nJR 1\nJR 5\nJR 1\nJR 9\nNOP"},
			{"m macro to\n.x: djnz .x\n jr to\n endm\nf: m .y\n m .y\n.y: nop\ng:\n.y: nop", "DJNZ 0\nJR 8\nDJNZ 4\nJR 8\nNOP\nNOP"},
			{"m macro n\nn: nop\n endm\nf: jr .y\n m .y\ng: jr .y\n m .y", "JR 2\nNOP\nJR 5\nNOP"},
			{" org base\n if 1\n nop\n endif\nbase equ 2", "DB 0,0,0"},
			{"n defl 0\n rept 20000\nn defl n+1\n endm\n rept n/10000\n dw n\n endm", "DW 20000,20000"},
		},
		DSP: {
			{"tap MACRO acc\n OP MOV @KLR,MEM\n ADD acc,M\n ENDM\n REPT 2\n tap ACCB\n IF $ = 2\n DPINC\n ENDIF\n ENDM", "OP MOV @KLR,MEM ADD ACCB,M\nOP MOV @KLR,MEM ADD ACCB,M DPINC"},
			{"wait MACRO\n LOCAL x\nx: JRQM x\n ENDM\n wait\n wait", "JRQM 0\nJRQM 1"},
			{" DATA -1, -4194304", "DW 7FFFFFH, 400000H"},
			{` OP MOV @A,A \ DPINC`, "DW 1011H"},
		},
	} {
		for _, pair := range pairs {
			got, want := mustAssemble(t, cpu, pair[0]), mustAssemble(t, cpu, pair[1])
			if got.DSP != want.DSP || !bytes.Equal(got.Z80, want.Z80) {
				t.Errorf("%s\ngives\n%s", pair[0], got.Disassemble())
			}
			mustAssemble(t, cpu, got.SymbolTable())
		}
	}
}

func TestUnreservedDirectivesAreStillNames(t *testing.T) {
	words := strings.Fields("exitm shift define undef error warning dup edup endr endmacro cond endc elif elseif ifb ifnb irpc defined nul")
	for name := range directives {
		words = append(words, name)
	}
	for name := range remarks {
		words = append(words, name)
	}
	for _, word := range words {
		if reserved[word] || word == "=" {
			continue
		}
		for cpu, jump := range map[CPU]string{Z80: "JP", DSP: "JMP"} {
			want := mustAssemble(t, cpu, jump+" 0")
			for _, form := range []string{"@: J @", "@ J @", "  @ J @", "@\n J @", ".@\n J .@", ".@ J .@", "@ EQU 0\n J @", "@ = 0\nJ @"} {
				source := strings.NewReplacer("@", word, "J", jump).Replace(form)
				if got, err := Assemble(cpu, "x", source); err != nil || got.DSP != want.DSP || !bytes.Equal(got.Z80, want.Z80) {
					t.Errorf("%q: other code, or %v", source, err)
				}
			}
		}
	}
}

var project = folder{
	"main.asm": " INCLUDE lib.inc\nstart: wait\n MARK m\n wait\n IFNDEF N\nN EQU 1\n ENDIF\n LDI @A,N\n#include \"code.inc\"",
	"lib.inc":  "wait MACRO\n.x: JRQM .x\n OP\n  DPINC ; more\n ENDM",
	"code.inc": "\nsub: OP RET",
}

func TestSourceMap(t *testing.T) {
	p, err := project.assemble(DSP, "n=2+3", "other")
	if err != nil {
		t.Fatal(err)
	}
	origin := func(address uint16) string { return fmt.Sprint(p.Origin(address)) }
	first, _ := p.Address(4)
	for what, pair := range map[string][2]any{
		"origins":   {[]string{origin(3), origin(4), origin(5), origin(6)}, []string{"{lib.inc 3} {main.asm 4}", "{main.asm 8} { 0}", "{code.inc 2} { 0}", "{ 0} { 0}"}},
		"lines":     {[]int{p.Line(0), p.Line(3), p.Line(5), int(first)}, []int{2, 4, 9, 2}},
		"addresses": {p.Addresses(Position{"lib.inc", 4}), []uint16{1, 3}},
		"statement": {[]string{p.Statement(1), p.Statement(4)}, []string{"OP DPINC", "LDI @A,N"}},
		"marks":     {p.Marks, []Marker{{"m", 2, 4}}},
		"symbols":   {p.Symbols, []Symbol{{"n", 5, Constant}, {"other", -1, Constant}, {"start", 0, CodeLabel}, {".x?1", 0, CodeLabel}, {".x?2", 2, CodeLabel}, {"sub", 5, CodeLabel}}},
		"defines":   {[]bool{p.UsesDefine("N=1"), p.UsesDefine("other")}, []bool{true, false}},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("%s: got %v, want %v", what, pair[0], pair[1])
		}
	}
	for _, want := range []string{"lib.inc:3+   003 001000 ", "code.inc:2    005 200000 "} {
		if !strings.Contains(p.Listing(), want) {
			t.Errorf("no %q in:\n%s", want, p.Listing())
		}
	}
	p = mustAssemble(t, Z80, "f: NOP\n.x: NOP\n.y: NOP\ng: NOP\n.x: NOP")
	for name, want := range map[string]int{"f.x": 1, "G.X": 4, ".y": 2, "f.y": 2} {
		if got, _ := p.Symbol(name); got.Value != want {
			t.Errorf("%s is %d", name, got.Value)
		}
	}
}

func TestFaultsInProjects(t *testing.T) {
	files := folder{
		"m.inc": "m MACRO x\n LD x,300\n ENDM", "bad.inc": "\n FOO", "a.inc": " INCLUDE b.inc", "b.inc": " INCLUDE a.inc",
		"if.inc": " IF 1", "k.inc": "k EQU 1", "binary": "\x01\x02",
	}
	for source, want := range map[string]string{
		" INCLUDE m.inc\n m (IX+1)\n m B":      "m.inc:2:7: 300 is out of range for a byte (-128..255) (in macro m at main.asm:2)",
		"\n INCLUDE 'bad.inc'":                 "bad.inc:2:2: unknown instruction FOO (included from main.asm:2)",
		" INCLUDE a.inc":                       "cycle: a.inc -> b.inc -> a.inc",
		" INCLUDE none.inc\n JP lost":          "main.asm:1:2: cannot include none.inc",
		" INCLUDE binary":                      "not a text file",
		" INCBIN binary,1,2":                   "has only 2 bytes",
		" INCLUDE if.inc":                      "if.inc:1:2: IF has no ENDIF",
		" INCLUDE k.inc\nk: NOP":               "k is already defined on line 1 of k.inc",
		" INCLUDE k.inc\n INCLUDE k.inc":       "included twice",
		"N EQU 2":                              "already defined by -D",
		" IF later\n ENDIF\nlater EQU 1":       "later is not defined above this line",
		" IF 1\n ELSE\n ELSE\n ENDIF":          "already has its ELSE",
		" REPT 2\nx: NOP\n ENDM":               "declare it LOCAL",
		" REPT -1\n ENDM":                      "out of range for a count",
		"m MACRO\n NOP":                        "main.asm:1:3: MACRO has no ENDM",
		"q\nq MACRO\n ENDM":                    "main.asm:1:1: the macro q is used before its definition",
		"m MACRO\n ENDM\nm MACRO\n ENDM":       "the macro m is already defined",
		" LOCAL x":                             "outside any MACRO",
		" PROC":                                "PROC has no ENDP",
		"f:\n.x:\ng:\n.x:\nh1: JP .x":          ".x is not defined",
		"page\n NOP\npage\n JP page":           "page is already defined",
		"x = 1\nx = 2":                         "x is already defined",
		"*=8000H":                              "expected an instruction",
		" .ERROR it's too big":                 "main.asm:1:2: it's too big",
		"m MACRO\n m\n m\n ENDM\n m":           "nest deeper than the limit of 300",
		"m MACRO x\n m x x\n ENDM\n m 1":       "limit of",
		" REPT 65535\n REPT 65535\nENDM\nENDM": "limit of 400000 lines",
		"#define p(x) x x\n p(p(p(p(p(p(p(p(p(p(p(p(p(1)))))))))))))": "limit of 4096 bytes",
	} {
		files["main.asm"] = source
		_, err := files.assemble(Z80, "N=1")
		var faults Errors
		if !errors.As(err, &faults) || len(faults) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %.300v, want %q", source, err, want)
		}
	}
	for _, define := range []string{"", "=1", "x=", "x=y", "x=$", "x 1", "hl=1", "x=.y"} {
		if _, err := project.assemble(Z80, define); err == nil || !strings.HasPrefix(err.Error(), "-D ") {
			t.Errorf("-D %s: got %v", define, err)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		" REPT 3\n OP MOV @A,A\n ENDM":               "test.asm:2:5: warning: moving A to itself",
		"m MACRO\n ENDM\n m 1":                       "more arguments",
		"m MACRO t\n.x: JMP t\n ENDM\n.x: m .x":      "the argument .x means the macro's own",
		"m MACRO t\n LOCAL x\nx: JMP t\n ENDM\n m x": "the argument x means the macro's own",
		" .WARNING slow":                             "warning: slow",
		"#define N 1\n#define N 2":                   "another meaning",
		" OP : OP":                                   "OP is taken for a label",
	} {
		if got := mustAssemble(t, DSP, source).Warnings; len(got) != 1 || !strings.Contains(got[0].Error(), want) {
			t.Errorf("%q: got %v, want %q", source, got, want)
		}
	}
}

func FuzzIncludes(f *testing.F) {
	f.Add(project["main.asm"], project["lib.inc"], "N=1")
	f.Add("#define f(x) db x \\ nop\n include lib.inc\n f(N)\n incbin lib.inc,1", " ifndef G\nG = 1\n include main.asm\n endif", "N")
	f.Fuzz(func(t *testing.T, main, lib, define string) {
		for _, cpu := range []CPU{DSP, Z80} {
			p, err := folder{"main.asm": main, "lib.inc": lib, "code.inc": project["code.inc"]}.assemble(cpu, define)
			if err != nil {
				continue
			}
			checkReassembles(t, p)
			_ = p.Listing()
			rows, rowAt := p.Rows()
			for address, index := range rowAt {
				written, _ := p.Origin(address)
				if written != rows[index].Position || written.Line > len(p.FileLines(written.File)) || p.Statement(address) == "" {
					t.Fatalf("address %X comes from %v", address, written)
				}
			}
		}
	})
}
