// Package layers holds the test of which packages may import which.
package layers
