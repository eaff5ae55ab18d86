package flac

import "errors"

var (
	errReserved   = errors.New("it uses a reserved code")
	errImpossible = errors.New("its sizes do not add up")
)

// Subframe types. A predictor's type is its first one plus its order.
const (
	constant    = 0
	verbatim    = 1
	firstFixed  = 8
	firstLinear = 31
	maxOrder    = 32
)

// fixedPredictors holds coefficients by order, for the oldest sample first.
var fixedPredictors = [...][]int64{{}, {1}, {-1, 2}, {1, -3, 3}, {-1, 4, -6, 4}}

// readSubframe decodes one channel of a frame, whose samples have width bits.
func readSubframe(in *bitReader, samples []int64, width uint) error {
	kind := int(in.read(7))
	var wasted uint // low bits that are zero in every sample
	if in.read(1) == 1 {
		wasted = uint(in.unary()) + 1
	}
	if wasted >= width {
		return errImpossible
	}
	width -= wasted
	var err error
	switch {
	case kind == constant:
		value := in.signed(width)
		for i := range samples {
			samples[i] = value
		}
	case kind == verbatim:
		in.fill(samples, width)
	case firstFixed <= kind && kind < firstFixed+len(fixedPredictors):
		err = readPredicted(in, samples, width, kind-firstFixed, false)
	case firstLinear < kind && kind <= firstLinear+maxOrder:
		err = readPredicted(in, samples, width, kind-firstLinear, true)
	default:
		err = errReserved
	}
	if wasted > 0 {
		for i := range samples {
			samples[i] <<= wasted
		}
	}
	return err
}

func readPredicted(in *bitReader, samples []int64, width uint, order int, linear bool) error {
	if order > len(samples) {
		return errImpossible
	}
	in.fill(samples[:order], width)
	var room [maxOrder]int64
	coefficients, shift := room[:order], int64(0)
	if linear {
		precision := uint(in.read(4)) + 1
		shift = in.signed(5)
		if shift < 0 || precision == 16 {
			return errReserved
		}
		for i := range coefficients {
			coefficients[order-1-i] = in.signed(precision)
		}
	} else {
		copy(coefficients, fixedPredictors[order])
	}
	if err := readResidual(in, samples, order); err != nil {
		return err
	}
	predict(samples, coefficients, uint(shift))
	return nil
}

// predict turns the residual that follows the first samples into samples.
func predict(samples, coefficients []int64, shift uint) {
	order := len(coefficients)
	for i := order; i < len(samples); i++ {
		var sum int64
		for j, earlier := range samples[i-order:][:order] {
			sum += coefficients[j] * earlier
		}
		samples[i] += sum >> (shift & 63)
	}
}

// readResidual fills samples[order:] from partitions of Rice codes.
func readResidual(in *bitReader, samples []int64, order int) error {
	method, partitionOrder := uint(in.read(2)), in.read(4)
	size := len(samples) >> partitionOrder
	if method > 1 {
		return errReserved
	}
	if size<<partitionOrder != len(samples) || size < order {
		return errImpossible
	}
	parameterBits := 4 + method
	for start := 0; start < len(samples) && in.err == nil; start += size {
		partition := samples[max(start, order) : start+size]
		parameter := uint(in.read(parameterBits))
		if parameter == 1<<parameterBits-1 {
			in.fill(partition, uint(in.read(5)))
		} else {
			in.rice(partition, parameter)
		}
	}
	return nil
}
