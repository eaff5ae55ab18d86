package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
	"lab7720/internal/bench/loader"
	"lab7720/internal/sys/safefile"
	"lab7720/internal/sys/textfile"
)

// romInput holds the flags with which asm and disasm read firmware.
type romInput struct {
	cpu, dataPath string
	source        rom.Options
}

// registerSource adds the flags that steer the assembler.
func registerSource(cmd *cobra.Command, options *rom.Options) {
	cmd.Flags().StringArrayVarP(&options.Defines, "define", "D", nil, "give the source a constant, as `NAME=VALUE` or NAME; repeatable")
	cmd.Flags().StringArrayVarP(&options.IncludeFolders, "include-dir", "I", nil, "also look for included files in `DIR`; repeatable")
}

func tellEach(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		tell(cmd.ErrOrStderr(), warning)
	}
}

func (in *romInput) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&in.cpu, "cpu", "7720", "the `CPU`: 7720 or z80")
	cmd.Flags().StringVar(&in.dataPath, "data-rom", "", "read the 7720's data ROM from `FILE`")
	registerSource(cmd, &in.source)
	_ = cmd.RegisterFlagCompletionFunc("cpu", cobra.FixedCompletions([]string{"7720", "z80"}, cobra.ShellCompDirectiveNoFileComp))
}

func (in *romInput) load(cmd *cobra.Command, path string) (*asm.Program, error) {
	cpu, err := asm.ParseCPU(in.cpu)
	if err != nil {
		return nil, err
	}
	program, err := in.source.Load(cpu, path, in.dataPath)
	if err != nil {
		return nil, err
	}
	tellEach(cmd, loader.Warnings(in.source.Defines, program))
	return program, nil
}

type asmOptions struct {
	romInput
	output, format, dataOutput, listing, symbols string
}

type asmOutput struct {
	path    string
	content []byte
}

func newAsmCommand() *cobra.Command {
	var o asmOptions
	cmd := &cobra.Command{
		Use:   "asm SOURCE -o ROM",
		Short: "Assemble 7720 or Z-80 source, or convert a ROM file",
		Long: `Assemble SOURCE and write a ROM file. SOURCE may itself be a ROM file, to convert it.

Formats:
  image   both 7720 ROMs, symbols and stages, with a checksum (the 7720's default)
  hex     Intel HEX (the default for .hex and .ihx)
  raw     plain bytes (the default for .bin, and the Z-80's default)
  77p20   the layout of a 77P20 dump

The 7720's data ROM follows its program ROM in the same file, unless --data-out names another.`,
		Example: `  lab7720 asm pitch.asm -o pitch.rom --listing pitch.lst
  lab7720 asm --cpu z80 host.asm -o host.hex -D BAUD=9600 -I lib
  lab7720 asm pitch.rom --format 77p20 -o program.bin --data-out data.bin`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0]) },
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&o.output, "output", "o", "", "write the ROM to `FILE`")
	flags.StringVar(&o.format, "format", "", "the ROM's `FORMAT`: image, hex, raw or 77p20 (default by the file's name)")
	flags.StringVar(&o.dataOutput, "data-out", "", "write the 7720's data ROM to its own `FILE`")
	flags.StringVar(&o.listing, "listing", "", "write a listing to `FILE`")
	flags.StringVar(&o.symbols, "symbols", "", "write the symbols to `FILE`")
	_ = cmd.MarkFlagRequired("output")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"image", "hex", "raw", "77p20"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (o *asmOptions) run(cmd *cobra.Command, source string) error {
	program, err := o.load(cmd, source)
	if err != nil {
		return err
	}
	outputs, err := o.encode(program)
	if err != nil {
		return err
	}
	if o.listing != "" {
		outputs = append(outputs, asmOutput{o.listing, []byte(program.Listing())})
	}
	if o.symbols != "" {
		outputs = append(outputs, asmOutput{o.symbols, []byte(program.SymbolTable())})
	}
	inputs := append(loader.Included(program), source)
	if o.dataPath != "" {
		inputs = append(inputs, o.dataPath)
	}
	if err := writeAsmOutputs(outputs, inputs); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", textfile.Printable(o.output), program.Usage())
	return nil
}

func (o *asmOptions) encode(program *asm.Program) (outputs []asmOutput, err error) {
	format := rom.FormatFor(program.CPU, o.output)
	if o.format != "" {
		if format, err = rom.ParseFormat(o.format); err != nil {
			return nil, err
		}
	}
	if o.dataOutput == "" {
		content, err := rom.Encode(program, format)
		return []asmOutput{{o.output, content}}, err
	}
	content, data, err := rom.EncodeSplit(program, format)
	return []asmOutput{{o.output, content}, {o.dataOutput, data}}, err
}

// writeAsmOutputs replaces no file until all are written, so that a fault
// cannot leave a new program ROM beside an old data ROM.
func writeAsmOutputs(outputs []asmOutput, inputs []string) error {
	var paths []string
	for _, output := range outputs {
		paths = append(paths, output.path)
	}
	if err := safefile.CheckOutputs(paths, inputs...); err != nil {
		return err
	}
	var files []*safefile.File
	for _, output := range outputs {
		file, err := safefile.Create(output.path, inputs...)
		if err != nil {
			return err
		}
		defer file.Abort()
		if _, err := file.Write(output.content); err != nil {
			return err
		}
		files = append(files, file)
	}
	for _, file := range files {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}
