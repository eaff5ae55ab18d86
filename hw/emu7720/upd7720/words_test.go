package upd7720

// encode is the inverse of Decode.
func encode(in Instruction) uint32 {
	word := uint32(in.Form) << 21
	switch in.Form {
	case FormJP:
		return word | uint32(in.Branch)<<13 | uint32(in.Target)<<4
	case FormLD:
		return word | uint32(in.Immediate)<<5 | uint32(in.Dst)
	}
	if in.RPDec {
		word |= 1 << 8
	}
	return word | uint32(in.P)<<19 | uint32(in.ALU)<<15 | uint32(in.Acc)<<14 |
		uint32(in.DPL)<<12 | uint32(in.DPHM)<<9 | uint32(in.Src)<<4 | uint32(in.Dst)
}

func move(dst Dest, src Source) Instruction { return Instruction{Dst: dst, Src: src} }

func ldi(dst Dest, value uint16) Instruction {
	return Instruction{Form: FormLD, Dst: dst, Immediate: value}
}

func jump(b Branch, target uint16) Instruction {
	return Instruction{Form: FormJP, Branch: b, Target: target}
}

var ret = Instruction{Form: FormRT}

// romOf returns a ROM that starts with the given words.
func romOf(words ...Instruction) *ROM {
	rom := new(ROM)
	for pc, in := range words {
		rom.Program[pc] = encode(in)
	}
	return rom
}
