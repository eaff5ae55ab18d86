package audio

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// containerExtensions are those of audio with a header, which is otherwise known by its first bytes.
var containerExtensions = strings.Fields(".wav .wave .w64 .rf64 .flac .aif .aiff .aifc .au .snd .sph .nist .mp3 .ogg .opus .m4a .aac")

// InFolder returns the audio files in a folder, going by their extensions, in the order of their names.
func InFolder(dir string) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		extension := strings.ToLower(filepath.Ext(entry.Name()))
		known := slices.Contains(containerExtensions, extension) ||
			slices.ContainsFunc(formats, func(f format) bool { return slices.Contains(f.extensions, extension) })
		if known && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("the folder %s holds no audio files, such as NAME.wav", dir)
	}
	return paths, nil
}
