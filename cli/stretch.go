package cli

import "github.com/spf13/cobra"

func newStretchCommand() *cobra.Command { return &cobra.Command{Use: "stretch", Hidden: true} }
