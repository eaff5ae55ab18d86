package debugger

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

// echo marks each sample as x and sends it on; held is also a label of RAM.
const echo = `
        CPU 7720
        SEGMENT DATA
held:   RES 1
        SEGMENT CODE
wait:   JNSIAK wait
        MARK x
        OP MOV @A,SIM
        MARK held
        OP MOV @SOM,A
        JMP wait
`

func (s *session) refuse(line, cause string) {
	s.t.Helper()
	if err := s.Execute(context.Background(), line); err == nil || !strings.Contains(err.Error(), cause) {
		s.t.Fatalf("%s: %v, want %q", line, err, cause)
	}
}

func TestSignalsAreReadInAnyFrameForwardsAndBack(t *testing.T) {
	s := onBare(t, 150, echo)
	for _, frame := range []int{0, 120, 121, 47, 48, 3, 149} {
		s.do(fmt.Sprint("goto frame ", frame))
		first, last := demoSample(frame*128+5), demoSample(frame*128+127)
		s.do(fmt.Sprintf("assert x[5] == %d && SO[2+3] == %[1]d && mark.held[5] == %[1]d && x[-1] == %d && len(x) == 128 && len(dr) == 0", first, last))
	}
	s.do("goto frame 60")
	s.expect("signals", "mark.held", fmt.Sprintf("128  %d %d", demoSample(60*128), demoSample(60*128+1)), "dr")
	s.expect("signals x", fmt.Sprintf("x[120] %6d", demoSample(60*128+120)))
	s.expect("print held[0]", "the signal is mark.held")
	s.refuse("print x[128]", "frame 60 has 128 values of x, so none numbered 128")
	s.refuse("print x", "pick one")
	s.refuse("watch x", "no place in memory")
	s.refuse("signals nothing", "there are x, held, so, dr")
	if err := s.Execute(context.Background(), "assert x[5] != x[5]"); !errors.Is(err, ErrAssertion) ||
		!strings.Contains(err.Error(), fmt.Sprintf("x[5] is %d", demoSample(60*128+5))) {
		t.Error(err)
	}
}

func TestASignalFollowsAChangeToThePast(t *testing.T) {
	s := onBare(t, 100, echo)
	s.do("goto frame 60", "assert so[7] == x[7]", "goto mark so 7", "set a = 12345")
	s.do("assert so[7] == 12345 && x[7] != 12345 && so[6] == x[6] && so[8] == x[8] && len(so) == 128")
	s.do("goto frame 99", "print so[0]", "goto frame 60", "assert so[7] == 12345")
}

func TestABreakpointCanTestASignalOnThePitchBoard(t *testing.T) {
	s := sift(t)
	s.do("goto frame 40", "goto mark residual 9", "assert residual[9] == a && a != 0")
	s.do("goto frame 0", "break result if len(acf) > 0 && mark.strength > 12000", "continue", "assert mark.strength == strength && frame > 0")
}
