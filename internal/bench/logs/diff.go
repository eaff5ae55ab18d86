package logs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"lab7720/internal/bench/check"
	"lab7720/sessions"
)

// Diff compares two logs frame by frame. Frames that only one has count as
// differing, and different audio fails too.
func Diff(ctx context.Context, left, right *sessions.Log, cycles bool) (check.Verdict, error) {
	if left.Header.Bare != right.Header.Bare {
		return check.Verdict{}, errors.New("one log is of the bare chip and the other of a pitch detector, so they have no results in common")
	}
	otherAudio, err := diffAudio(left, right)
	if err != nil {
		return check.Verdict{}, err
	}
	a := check.NewAgreement(check.Scope{Reference: "the second log", Timing: Timing(left), Damaged: lacksRecords(left) || lacksRecords(right)})
	nextLeft, stopLeft := iter.Pull2(left.Rows())
	defer stopLeft()
	nextRight, stopRight := iter.Pull2(right.Rows())
	defer stopRight()
	l, leftErr, hasLeft := nextLeft()
	r, rightErr, hasRight := nextRight()
	explained := false
	for (hasLeft || hasRight) && leftErr == nil && rightErr == nil && ctx.Err() == nil {
		takeLeft, takeRight := hasLeft && (!hasRight || l.Frame <= r.Frame), hasRight && (!hasLeft || r.Frame <= l.Frame)
		switch {
		case !takeRight:
			a.Add(l.Frame, "only the first log has it")
		case !takeLeft:
			a.Add(r.Frame, "only the second log has it")
		case l.Sent != r.Sent && !explained:
			explained = true
			a.Add(l.Frame, sentDifferently(sentDifference(l.Sent, r.Sent), detailOf(ctx, left, l.Frame), detailOf(ctx, right, r.Frame)))
		default:
			a.Add(l.Frame, difference(l.Result, r.Result, cycles && l.Cycles != 0 && r.Cycles != 0))
		}
		if takeLeft {
			l, leftErr, hasLeft = nextLeft()
		}
		if takeRight {
			r, rightErr, hasRight = nextRight()
		}
	}
	verdict := a.Verdict()
	if otherAudio >= 0 {
		verdict.Fail(fmt.Sprint("they heard different audio, first in frame ", otherAudio))
	}
	if l, r := Timing(left).SampleRate, Timing(right).SampleRate; l != r && left.Header.Bare {
		verdict.Fail(fmt.Sprintf("they ran at different rates, %d and %d Hz", l, r))
	}
	return verdict, cmp.Or(leftErr, rightErr, ctx.Err())
}

// diffAudio returns the first frame that both logs have and heard differently, or -1.
func diffAudio(left, right *sessions.Log) (int64, error) {
	for from := int64(0); ; {
		l, leftErr := left.ReadAudio(from)
		r, rightErr := right.ReadAudio(from)
		if len(l) == 0 || len(r) == 0 {
			return -1, cmp.Or(leftErr, rightErr)
		}
		from = max(l[0].Frame, r[0].Frame)
		for i := 0; i < min(len(l), len(r)) && l[i].Frame == r[i].Frame; i, from = i+1, from+1 {
			if l[i].Codes != r[i].Codes || l[i].PCM != nil && *l[i].PCM != *r[i].Linear() {
				return from, nil
			}
		}
	}
}
