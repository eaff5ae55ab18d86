package cli

import (
	"io"

	"github.com/spf13/cobra"
)

func newDisasmCommand() *cobra.Command {
	var input romInput
	cmd := &cobra.Command{
		Use:   "disasm ROM",
		Short: "Print a ROM file as assembly source",
		Long: `Print ROM as source that assembles to the same words, with labels on jump targets.

ROM may be a lab7720 image, Intel HEX, a raw binary or a 77P20 dump; its content tells which.`,
		Example: `  lab7720 disasm pitch.rom > pitch.asm
  lab7720 disasm program.bin --data-rom data.bin
  lab7720 disasm --cpu z80 host.hex`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			program, err := input.load(cmd, args[0])
			if err != nil {
				return err
			}
			_, err = io.WriteString(cmd.OutOrStdout(), program.Disassemble())
			return err
		},
	}
	input.addFlags(cmd)
	return cmd
}
