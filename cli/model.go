package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lab7720/algos/model"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/safefile"
)

const allModelMethods = "all"

// modelJob is one run of the model command.
type modelJob struct {
	method                string
	asJSON                bool
	from, wav, parameters string
}

func newModelCommand() *cobra.Command {
	var (
		job   modelJob
		sound audioFlags
		names []string
	)
	for _, method := range model.Methods() {
		names = append(names, string(method))
	}
	names = append(names, allModelMethods)
	cmd := &cobra.Command{
		Use:   "model [--method M] [--json] IN [OUT.wav]",
		Short: "Model speech as harmonics, measure the fit and resynthesise it",
		Long: `Model each 20 ms of speech as an LPC filter driven by the harmonics of its pitch,
and print how well that fits the voiced frames. OUT.wav is made from the
parameters alone; it has the input's rate and length, and nothing above 4 kHz.

Methods, after Jeong and others (2007):
  damped    the paper's: harmonics glide and swell within a frame; no added delay
  joint     ours: the same parameters, by least squares and a fine search
  constant  steady harmonics. The paper's other baselines interpolate them, and
            are named AMPLITUDE-PHASE, from constant-linear to linear-cubic
  all       every method, beside the paper's Table 1

IN may be - for standard input. If an output is -, the measures go to standard error.`,
		Example: `  lab7720 model speech.wav resynthesised.wav
  lab7720 model --method all speech.wav
  lab7720 model --method joint --json --params frames.jsonl call.g729`,
		Args: takes(1, 2, "IN and, if wanted, OUT.wav"),
		RunE: func(cmd *cobra.Command, args []string) error {
			job.method = strings.ToLower(strings.TrimSpace(job.method))
			if job.from = args[0]; len(args) > 1 {
				job.wav = args[1]
			}
			if err := job.check(); err != nil {
				return err
			}
			return job.run(cmd, sound.options(cmd))
		},
	}
	cmd.Flags().StringVar(&job.method, "method", string(model.Damped), "`NAME`: "+strings.Join(names, ", "))
	cmd.Flags().BoolVar(&job.asJSON, "json", false, "print the measures as JSON")
	cmd.Flags().StringVar(&job.parameters, "params", "", "write each frame's parameters to `FILE`, as JSON lines")
	_ = cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	sound.register(cmd)
	return cmd
}

// check refuses bad settings before any input is waited for.
func (job modelJob) check() error {
	switch {
	case job.method == allModelMethods && job.wav+job.parameters != "":
		return errors.New("--method all only measures; choose one method to write OUT.wav or --params")
	case job.method == allModelMethods:
		return nil
	case job.wav != "" && job.parameters != "" && job.outputsClash():
		return fmt.Errorf("OUT.wav and --params are both %s", job.wav)
	}
	if _, err := model.NewSynthesizer(model.Method(job.method)); err != nil {
		return fmt.Errorf("%w or %s", err, allModelMethods)
	}
	return nil
}

func (job modelJob) outputsClash() bool {
	wav, _ := filepath.Abs(job.wav) // without a working folder, creating the file fails too
	parameters, _ := filepath.Abs(job.parameters)
	return wav == parameters
}

// modelRun is one method at work on the input.
type modelRun struct {
	method  model.Method
	model   *model.Model
	summary model.Summary
}

func (job modelJob) run(cmd *cobra.Command, options audio.Options) error {
	source, err := audio.OpenMono(job.from, options)
	if err != nil {
		return err
	}
	defer source.Close()
	var runs []*modelRun
	for _, method := range model.Methods() {
		if job.method == allModelMethods || job.method == string(method) {
			m, err := model.New(method, source.Rate())
			if err != nil {
				return err
			}
			runs = append(runs, &modelRun{method: method, model: m})
		}
	}
	var outputs modelOutputs
	defer outputs.abort()
	if err := outputs.open(job, source.Rate(), cmd.OutOrStdout()); err != nil {
		return err
	}
	if err := modelStream(cmd, source, runs, &outputs); err != nil {
		return err
	}
	if err := outputs.commit(); err != nil {
		return err
	}
	if outputs.wav != nil && outputs.wav.Clipped() > 0 {
		options.Warn(fmt.Sprintf("%s: clipped %d of its samples at full scale", job.wav, outputs.wav.Clipped()))
	}
	if runs[0].summary.Voiced == 0 {
		options.Warn("no frame of 20 ms is voiced, so there is nothing to measure")
	}
	if job.wav == "-" || job.parameters == "-" {
		return job.report(cmd.ErrOrStderr(), runs)
	}
	return job.report(cmd.OutOrStdout(), runs)
}

func modelStream(cmd *cobra.Command, source audio.Source, runs []*modelRun, outputs *modelOutputs) error {
	bar := newProgress(cmd, "second")
	defer bar.done()
	rate := int64(source.Rate())
	block := make([]float32, rate/2)
	for read := int64(0); cmd.Context().Err() == nil; bar.set(read/rate, source.Length()/rate) {
		n, err := source.Read(block)
		if err != nil && err != io.EOF {
			return err
		}
		read += int64(n)
		ended := err == io.EOF
		for _, run := range runs {
			results := run.model.Push(block[:n])
			if ended {
				results = append(results, run.model.Flush()...)
			}
			run.summary.Add(results)
			if err := outputs.write(results); err != nil {
				return err
			}
		}
		if ended {
			return outputs.endAt(read)
		}
	}
	return cmd.Context().Err()
}

// modelOutputs are the files of a job. Either may be absent.
type modelOutputs struct {
	wav       *audio.Writer
	resampler *resample.Resampler // back to the input's rate
	samples   int64               // written to wav

	file   *safefile.File
	lines  *bufio.Writer // to file or standard output
	frames int
}

// modelLine is one frame of --params.
type modelLine struct {
	Time        float64 `json:"time_s"`
	Voiced      bool    `json:"voiced"`
	Periodicity float64 `json:"periodicity"`
	model.Frame
}

func (o *modelOutputs) open(job modelJob, rate int, stdout io.Writer) (err error) {
	if job.wav == "-" {
		o.wav, err = audio.StreamWAV(stdout, rate, 1)
	} else if job.wav != "" {
		o.wav, err = audio.CreateWAV(job.wav, rate, 1, job.from)
	}
	if o.wav != nil {
		o.resampler = resample.New(model.Rate, rate)
	}
	if err != nil || job.parameters == "" {
		return err
	}
	o.lines = bufio.NewWriter(stdout)
	if job.parameters != "-" {
		if o.file, err = safefile.Create(job.parameters, job.from); err != nil {
			return err
		}
		o.lines.Reset(o.file)
	}
	_, err = fmt.Fprintf(o.lines, `{"format":"lab7720-model","version":1,"method":%q,"rate":%d,"frame_samples":%d}`+"\n",
		job.method, model.Rate, model.FrameSamples)
	return err
}

func (o *modelOutputs) write(results []model.Result) (err error) {
	for i := 0; i < len(results) && err == nil; i++ {
		r := &results[i]
		if o.wav != nil {
			err = o.writeSamples(o.resampler.Push(r.Output))
		}
		if o.lines != nil && err == nil {
			centre := float64(o.frames*model.FrameSamples+model.FrameSamples/2) / model.Rate
			err = json.NewEncoder(o.lines).Encode(modelLine{centre, r.Voiced, r.Periodicity, r.Frame})
		}
		o.frames++
	}
	return err
}

func (o *modelOutputs) writeSamples(samples []float32) error {
	o.samples += int64(len(samples))
	return o.wav.Write(samples)
}

// endAt completes the WAV. Each change of rate rounds the length up, so it is
// cut back to the input's.
func (o *modelOutputs) endAt(length int64) error {
	if o.wav == nil {
		return nil
	}
	rest := o.resampler.Flush()
	return o.writeSamples(rest[:min(max(length-o.samples, 0), int64(len(rest)))])
}

func (o *modelOutputs) commit() (err error) {
	if o.lines != nil {
		err = o.lines.Flush()
	}
	if o.wav != nil && err == nil {
		err = o.wav.Commit()
	}
	if o.file != nil && err == nil {
		err = o.file.Commit()
	}
	return err
}

func (o *modelOutputs) abort() {
	if o.wav != nil {
		o.wav.Abort()
	}
	if o.file != nil {
		o.file.Abort()
	}
}

// modelReport is one method's measures. Without a voiced frame they are null.
type modelReport struct {
	Method      model.Method `json:"method"`
	Frames      int          `json:"frames"`
	Voiced      int          `json:"voiced_frames"`
	ResidualSNR *float64     `json:"residual_snr_db"`
	SpeechSNR   *float64     `json:"speech_snr_db"`
	LR          *float64     `json:"lr"`
	CD          *float64     `json:"cd"`
	Parameters  *float64     `json:"params_per_frame"`
	Delay       float64      `json:"delay_ms"`
	Paper       modelPaper   `json:"paper,omitzero"`
}

// modelPaper is a row of the paper's Table 1, which leaves some cells empty.
type modelPaper struct {
	SNR *float64 `json:"snr_db"`
	MOS *float64 `json:"mos"`
	LR  *float64 `json:"lr"`
	CD  *float64 `json:"cd"`
}

// modelPaperTable is from Jeong, Kim, Lim, Joo and Lee (2007).
var modelPaperTable = map[model.Method]modelPaper{
	model.Constant:          {SNR: new(9.891), MOS: new(2.967)},
	model.ConstantLinear:    {SNR: new(9.953), MOS: new(3.231)},
	model.ConstantQuadratic: {SNR: new(14.452), MOS: new(3.331)},
	model.ConstantCubic:     {SNR: new(15.114), MOS: new(3.326)},
	model.LinearLinear:      {SNR: new(10.321), MOS: new(3.320)},
	model.LinearQuadratic:   {SNR: new(15.125), MOS: new(3.370)},
	model.LinearCubic:       {SNR: new(16.125), MOS: new(3.557), LR: new(1.63), CD: new(3.50)},
	model.Damped:            {SNR: new(28.089), MOS: new(3.702), LR: new(1.31), CD: new(3.01)},
}

func (run *modelRun) report() modelReport {
	mean, measured := run.summary.Mean()
	figure := func(value float64) *float64 {
		if !measured {
			return nil
		}
		return new(math.Round(value*1000) / 1000)
	}
	return modelReport{
		Method: run.method, Frames: run.summary.Frames, Voiced: run.summary.Voiced,
		ResidualSNR: figure(mean.ResidualSNR), SpeechSNR: figure(mean.SpeechSNR),
		LR: figure(mean.LR), CD: figure(mean.CD), Parameters: figure(mean.Parameters),
		Delay: float64(run.model.Delay()) / float64(time.Millisecond),
	}
}

func (job modelJob) report(out io.Writer, runs []*modelRun) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	if job.method != allModelMethods {
		if job.asJSON {
			return encoder.Encode(runs[0].report())
		}
		return runs[0].report().print(out)
	}
	reports := make([]modelReport, len(runs))
	for i, run := range runs {
		reports[i] = run.report()
		reports[i].Paper = modelPaperTable[run.method]
	}
	if job.asJSON {
		return encoder.Encode(reports)
	}
	return printModelTable(out, reports)
}

func modelCell(format string, value *float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value)
}

func (r modelReport) print(out io.Writer) error {
	_, err := fmt.Fprintf(out, `method                %s
voiced frames         %d of %d
residual SNR          %s
speech SNR            %s
likelihood ratio      %s
cepstral distance     %s
parameters per frame  %s
added delay           %g ms
`, r.Method, r.Voiced, r.Frames, modelCell("%.2f dB", r.ResidualSNR), modelCell("%.2f dB", r.SpeechSNR),
		modelCell("%.2f", r.LR), modelCell("%.2f dB", r.CD), modelCell("%.1f, for 160 samples", r.Parameters), r.Delay)
	return err
}

func printModelTable(to io.Writer, reports []modelReport) error {
	const row = "%-18s %8s %6s %5s %5s %6s %5s |%5s %4s %4s %4s\n"
	out := bufio.NewWriter(to)
	fmt.Fprintf(out, "%-18s %15s %24s | %s\n", "", "segmental SNR", "delay", "the paper's Table 1")
	fmt.Fprintf(out, row, "method", "residual", "speech", "LR", "CD", "params", "ms", "SNR", "MOS", "LR", "CD")
	for _, r := range reports {
		fmt.Fprintf(out, row, r.Method, modelCell("%.2f", r.ResidualSNR), modelCell("%.2f", r.SpeechSNR),
			modelCell("%.2f", r.LR), modelCell("%.2f", r.CD), modelCell("%.1f", r.Parameters), fmt.Sprint(r.Delay),
			modelCell("%.1f", r.Paper.SNR), modelCell("%.2f", r.Paper.MOS), modelCell("%.2f", r.Paper.LR), modelCell("%.2f", r.Paper.CD))
	}
	fmt.Fprintf(out, "\nMeans over the %d voiced frames of %d; SNR and CD in dB. The paper used other\n"+
		"speech, and its 28 dB does not reproduce. Its MOS is by PESQ, which we lack.\n", reports[0].Voiced, reports[0].Frames)
	return out.Flush()
}
