package lab

import (
	"errors"

	"lab7720/internal/audio"
)

func openMicrophone() (audio.Source, error) { return nil, errors.New("no microphone") }
