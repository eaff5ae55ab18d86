package cli_test

import "lab7720/cli"

func ExampleMain() {
	cli.Main([]string{"debug", "-e", "print 6*7"})
	// Output: 6*7 = 42  0x002A  Q15 +0.00128
}
