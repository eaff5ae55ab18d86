package stretch

import (
	"fmt"
	"testing"
)

func BenchmarkStretch(b *testing.B) {
	input := speech(paperRate)
	for _, method := range Methods() {
		for _, alpha := range []float64{MinAlpha, MaxAlpha} {
			b.Run(fmt.Sprintf("%s/%g", method, alpha), func(b *testing.B) {
				s := mustNew(b, Config{Rate: paperRate, Alpha: alpha, Method: method})
				for b.Loop() {
					s.Push(input)
				}
				b.ReportMetric(float64(b.N*len(input))/paperRate/b.Elapsed().Seconds(), "x-real-time")
			})
		}
	}
}
