// Package reproduce is the table of the papers whose experiments can be rerun.
package reproduce

import (
	"fmt"
	"strings"

	"lab7720/internal/bench/profile/sift"
	"lab7720/internal/bench/reproduce/study"
)

// Papers returns them all.
func Papers() []study.Paper {
	return []study.Paper{
		sift.Paper(),
		areaPaper,
		tracerPaper,
		solaPaper,
		modelPaper,
	}
}

// Find returns the paper with a name, in any letter case.
func Find(name string) (study.Paper, error) {
	var names []string
	for _, paper := range Papers() {
		if strings.EqualFold(paper.Name, name) {
			return paper, nil
		}
		names = append(names, paper.Name)
	}
	return study.Paper{}, fmt.Errorf("no paper is called %q; there are %s", name, strings.Join(names, ", "))
}
