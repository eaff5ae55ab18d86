package z80dma

const (
	memoryClocks   = 3
	ioClocks       = 4
	handOverClocks = 2 // the acknowledge must be seen on two clock edges
)

// Requests reports whether the DMA wants the bus for a byte now, given the
// level of the RDY pin (true is high).
func (s *State) Requests(ready bool) bool {
	return s.Enabled && s.active(ready) && !s.interruptsFirst()
}

func (s *State) active(ready bool) bool { return ready == s.ReadyHigh || s.ForceReady }

// Holds reports whether the DMA keeps the CPU off the bus after a byte. It
// samples RDY: a burst that finds it inactive lets go, and its next byte pays
// for a new hand-over.
func (s *State) Holds(ready bool) bool {
	if s.OwnsBus && s.Mode == Burst && !s.active(ready) {
		s.OwnsBus = false
	}
	return s.OwnsBus
}

// Clocks returns how long the next byte stops the CPU: at least 2, with the
// hand-over unless the DMA has the bus already.
func (s *State) Clocks() int {
	source, destination := s.ports()
	clocks := source.clocks()
	if s.Copy {
		clocks += destination.clocks()
	}
	if !s.OwnsBus {
		clocks += handOverClocks
	}
	return clocks
}

// Transfer moves or searches the byte that the DMA requested the bus for.
func (s *State) Transfer(bus Bus) {
	s.Moved = true
	s.OwnsBus = s.Mode == Burst || s.Mode == Continuous
	// The source counts after its access and the destination before, so a
	// block leaves one past its last byte and the other on it.
	source, destination := s.ports()
	v := source.read(bus)
	source.count()
	if s.Copy {
		destination.count()
		destination.write(bus, v)
	}
	if s.Counter == s.Length {
		s.endBlock()
	} else {
		s.Counter++
	}
	if s.Search && v|s.Mask == s.Match|s.Mask {
		s.Matched = true
		s.raise(onMatch)
		if s.StopOnMatch {
			s.disable()
		}
	}
}

func (s *State) endBlock() {
	s.Ended, s.ReadyServed, s.OwnsBus = true, false, false
	s.raise(onEnd)
	if s.AutoRestart {
		s.rewind()
	} else {
		s.disable()
	}
}

func (s *State) disable() { s.Enabled, s.OwnsBus = false, false }

// rewind goes to the start of the block. Only the source is loaded at once:
// the destination is loaded by its first count, which a fixed port never makes.
func (s *State) rewind() {
	source, destination := s.ports()
	source.Address, source.Reload = source.Start, false
	destination.Reload = true
	s.Counter = 0
}

func (s *State) ports() (source, destination *Port) {
	if s.AToB {
		return &s.A, &s.B
	}
	return &s.B, &s.A
}

func (p *Port) count() {
	switch {
	case p.Addressing == Fixed:
	case p.Reload:
		p.Address, p.Reload = p.Start, false
	case p.Addressing == Increment:
		p.Address++
	default:
		p.Address--
	}
}

func (p *Port) clocks() int {
	switch {
	case p.Cycle != 0:
		return int(p.Cycle)
	case p.IO:
		return ioClocks
	}
	return memoryClocks
}

func (p *Port) read(bus Bus) byte {
	if p.IO {
		return bus.In(p.Address)
	}
	return bus.Read(p.Address)
}

func (p *Port) write(bus Bus, v byte) {
	if p.IO {
		bus.Out(p.Address, v)
	} else {
		bus.Write(p.Address, v)
	}
}
