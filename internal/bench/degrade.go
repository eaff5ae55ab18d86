package bench

import (
	"errors"

	"lab7720/sessions"
)

// checkDegrade refuses to degrade audio that the target would not hear so.
func (o Options) checkDegrade() error {
	switch {
	case !o.Degrade.Given():
	case sessions.IsLog(o.Audio):
		return errors.New("--degrade takes a recording, not a log")
	case o.Port.Name != "" && o.Audio == "" && !o.Mic:
		return errors.New("--degrade with --port needs the AUDIO to send to the device")
	}
	return nil
}
