package hw

import "context"

// Stepper is a device that can be halted and stepped.
type Stepper interface {
	CanStep() bool
	Halt(ctx context.Context) error
	Resume(ctx context.Context) error
	StepInstruction(ctx context.Context) error
	Registers(ctx context.Context) ([]Register, error)
}
