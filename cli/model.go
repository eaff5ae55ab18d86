package cli

import "github.com/spf13/cobra"

func newModelCommand() *cobra.Command { return &cobra.Command{Use: "model", Hidden: true} }
