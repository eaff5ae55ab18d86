package view

// TakesCommands reports whether there is a board to debug, or a device that can be halted and stepped.
func (c *Console) TakesCommands() bool {
	if c.Status.Debug.Steppable {
		return true
	}
	device := c.Live.Device()
	return device != nil && device.CanStep()
}
