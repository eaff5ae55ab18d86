package pitch_test

import (
	"fmt"

	"lab7720/algos/pitch"
)

// A detector fills in its own range where the caller has left it open.
func ExampleConfig_Resolve() {
	config, err := pitch.Config{Rate: 16000, MaxHz: 980}.Resolve(50, 500)
	fmt.Println(config.MinHz, config.MaxHz, err)
	// Output: 50 980 <nil>
}
