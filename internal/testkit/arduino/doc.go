// Package arduino tests the C library: natively under the sanitizers, and built
// with avr-gcc and the Arduino core for boards that simavr runs on a pseudo-terminal.
package arduino
