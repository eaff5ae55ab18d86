package hw_test

import (
	"fmt"

	"lab7720/hw"
)

func ExampleResult() {
	result := hw.Result{Frame: 87, Period: 64, Hz: hw.PeriodHz(64), Cycles: 32000}
	fmt.Printf("%.3f s: %g Hz, in %d %% of the budget\n", hw.FrameTime(result.Frame), result.Hz, 100*result.Cycles/hw.CycleBudget)
	// Output: 1.392 s: 125 Hz, in 50 % of the budget
}
