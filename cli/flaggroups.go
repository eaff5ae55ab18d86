package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroups breaks up the help of the commands that have dozens of flags.
var flagGroups = []struct{ title, names string }{
	{"Firmware", "firmware host-firmware data-rom define include-dir board rate host-data"},
	{"Checks and scores", "reference expect tolerance baseline truth truth-step truth-unit algos min-hz max-hz delay"},
	{"Audio", "channel raw-format raw-rate raw-channels mic mic-device speaker degrade seed"},
	{"Serial device", "port protocol field time-field line-period wait send send-hex line-end baud data-bits parity stop-bits dtr rts"},
}

// longFlagList is the number of flags from which the help groups them.
const longFlagList = 20

func groupFlagsInHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("grouped", groupedUsages)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), ".LocalFlags.FlagUsages", ".LocalFlags | grouped", 1))
}

func groupedUsages(flags *pflag.FlagSet) string {
	sets, count := make([]pflag.FlagSet, 1+len(flagGroups)), 0
	flags.VisitAll(func(flag *pflag.Flag) {
		set := &sets[0]
		for i, group := range flagGroups {
			if slices.Contains(strings.Fields(group.names), flag.Name) {
				set = &sets[1+i]
			}
		}
		set.AddFlag(flag)
		count++
	})
	if count < longFlagList {
		return flags.FlagUsages()
	}
	usages := sets[0].FlagUsages()
	for i, group := range flagGroups {
		if set := &sets[1+i]; set.HasFlags() {
			usages += "\n" + group.title + ":\n" + set.FlagUsages()
		}
	}
	return usages
}
