package stretch

import "lab7720/internal/dsp/vec"

// adaptive copies the input hop by hop, and jumps where its planner says. Each
// jump is then set to the sample, at the input's own rate.
type adaptive struct {
	*splicer
	survey  *survey
	planner *planner
	stride  int   // a hop, in frames
	leeway  int64 // how far a jump may be from the plan, in frames

	ideal int64 // of the hop planned last, in the guide
	slip  int64 // frames by which the jumps made exceed what the planner knows of
	done  bool
}

func newAdaptive(s *splicer, c Config) *adaptive {
	a := &adaptive{splicer: s, survey: newSurvey(c)}
	a.planner = newPlanner(a.survey)
	a.stride, a.leeway = a.survey.block*a.survey.factor, int64(a.survey.factor)
	a.ideal = -int64(a.survey.block)
	s.curve = vec.Gentle
	s.behind += a.margin()
	return a
}

// margin bounds how far from a hop's ideal start the input is read, in frames.
func (a *adaptive) margin() int64 {
	return int64((a.planner.maxDrift+4*a.survey.block)*a.survey.factor) + (horizon+settling)*a.leeway
}

func (a *adaptive) step() bool {
	if a.done {
		return false
	}
	a.survey.listen(&a.in)
	for a.plan() {
		if a.planner.planned() == horizon {
			a.render(a.planner.settle(settling))
		}
	}
	a.survey.forget(a.ideal - int64(a.planner.maxDrift+a.survey.block))
	if a.ended {
		a.done = true
		a.render(a.planner.settle(a.planner.planned()))
	}
	return false
}

// plan adds a hop to the plan, if all that it might need has come.
func (a *adaptive) plan() bool {
	at, factor := a.at+int64(a.planner.planned()*a.stride), int64(a.survey.factor)
	frame, _ := a.warp.input(at)
	ideal := frame / factor
	if !a.reaches(at+3*int64(a.stride)) || frame+a.margin() > a.in.end() ||
		!a.survey.covers(ideal+int64(a.planner.maxDrift+a.survey.block)) {
		return false
	}
	shift := a.survey.block - int(ideal-a.ideal)
	// The slip is made known little by little, and never turns the jumps round.
	most := int64(min(max(shift, -shift), a.survey.block/4))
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
			planned := from + int64(by*a.survey.factor)
			to = a.refine(from, planned)
			a.slip += to - planned
		}
		a.lay(to, a.at, 2*a.stride)
		a.at += int64(a.stride)
	}
}

// refine returns the frame near planned where the input is most like it is at from.
func (a *adaptive) refine(from, planned int64) int64 {
	first := max(planned-a.leeway, 0)
	before := min(int64(a.stride/2), from, first)
	after := int64(a.stride * 3 / 2)
	piece := a.in.view(a.left, from-before, from+after)
	along := a.in.view(a.right, first-before, first+2*a.leeway+after)
	return first + int64(a.matcher.search(piece, along, int(2*a.leeway+1)))
}
