package sessions_test

import (
	"fmt"
	"log"

	"lab7720/sessions"
)

func Example() {
	session, err := sessions.Open("testdata/v1.lab")
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()
	for row, err := range session.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		if row.RawPeriod != row.ExpectedRaw {
			fmt.Printf("frame %d: raw period %d, not %d\n", row.Frame, row.RawPeriod, row.ExpectedRaw)
		}
	}
	// Output: frame 20: raw period 99, not 61
}
