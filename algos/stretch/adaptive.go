package stretch

import "lab7720/internal/dsp/vec"

// fadeBlocks is the length of a fade. The next may begin before it has ended.
const fadeBlocks = 2

// adaptive copies the input hop by hop, and jumps where its planner says. Each
// jump is then set to the sample, at the input's own rate.
type adaptive struct {
	*splicer
	jumpFinder *jumpFinder
	planner    *planner
	stride     int   // a hop, in frames
	tolerance  int64 // how far a jump may be from the plan, in frames

	ideal int64 // of the hop planned last, in the guide
	slip  int64 // frames by which the jumps made exceed what the planner knows of
	done  bool
}

func newAdaptive(s *splicer, c Config) *adaptive {
	a := &adaptive{splicer: s, jumpFinder: newJumpFinder(c)}
	a.planner = newPlanner(a.jumpFinder)
	a.stride, a.tolerance = a.jumpFinder.block*a.jumpFinder.factor, int64(a.jumpFinder.factor)
	a.ideal = -int64(a.jumpFinder.block)
	s.curve = vec.Gentle
	s.behind += a.margin()
	return a
}

// margin bounds how far from a hop's ideal start the input is read, in frames.
func (a *adaptive) margin() int64 {
	return int64((a.planner.maxDrift+4*a.jumpFinder.block)*a.jumpFinder.factor) + (horizon+settling)*a.tolerance
}

func (a *adaptive) step() bool {
	if a.done {
		return false
	}
	a.jumpFinder.analyse(&a.in)
	for a.plan() {
		if a.planner.planned() == horizon {
			a.render(a.planner.settle(settling))
		}
	}
	a.jumpFinder.forget(a.ideal - int64(a.planner.maxDrift+a.jumpFinder.block))
	if a.ended {
		a.done = true
		a.render(a.planner.settle(a.planner.planned()))
	}
	return false
}

// plan adds a hop to the plan, if all that it might need has come.
func (a *adaptive) plan() bool {
	at, factor := a.at+int64(a.planner.planned()*a.stride), int64(a.jumpFinder.factor)
	frame, _ := a.warp.input(at)
	ideal := frame / factor
	if !a.reaches(at+(2+fadeBlocks)*int64(a.stride)) || frame+a.margin() > a.in.end() ||
		!a.jumpFinder.covers(ideal+int64(a.planner.maxDrift+a.jumpFinder.block)) {
		return false
	}
	shift := a.jumpFinder.block - int(ideal-a.ideal)
	// The slip is made known little by little, and never turns the jumps round.
	most := int64(min(max(shift, -shift), a.jumpFinder.block/4))
	told := min(max(a.slip/factor, -most), most)
	a.slip -= told * factor
	a.ideal = ideal
	a.planner.extend(ideal, shift+int(told))
	return true
}

// render makes a hop of output after each jump.
func (a *adaptive) render(jumps []int) {
	for _, by := range jumps {
		from := a.at + a.offset
		to := from
		if by != 0 {
			planned := from + int64(by*a.jumpFinder.factor)
			to = a.refine(from, planned)
			a.slip += to - planned
		}
		a.lay(to, a.at, (1+fadeBlocks)*a.stride)
		a.at += int64(a.stride)
	}
}

// refine returns the frame near planned where the input is most like it is at from.
func (a *adaptive) refine(from, planned int64) int64 {
	first := max(planned-a.tolerance, 0)
	before := min(int64(a.stride/4), from, first)
	after := int64(fadeBlocks * a.stride)
	piece := a.in.view(a.left, from-before, from+after)
	along := a.in.view(a.right, first-before, first+2*a.tolerance+after)
	return first + int64(a.matcher.search(piece, along, int(2*a.tolerance+1)))
}
