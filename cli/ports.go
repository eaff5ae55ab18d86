package cli

import "github.com/spf13/cobra"

func newPortsCommand() *cobra.Command { return &cobra.Command{Use: "ports", Hidden: true} }
