package tui

import (
	"lab7720/tui/internal/compareview"
	"lab7720/tui/internal/debugview"
	"lab7720/tui/internal/linkview"
	"lab7720/tui/internal/liveview"
	"lab7720/tui/internal/modelview"
	"lab7720/tui/internal/stretchview"
	"lab7720/tui/internal/tunerview"
	"lab7720/tui/internal/view"
)

// newViews is the table of views, in the order of their tabs.
func newViews() []view.View {
	return []view.View{
		new(liveview.View),
		new(debugview.View),
		new(compareview.View),
		new(tunerview.View),
		new(stretchview.View),
		new(modelview.View),
		new(linkview.View),
	}
}
