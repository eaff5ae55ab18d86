package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"lab7720/internal/bench/modelrun"
)

func (job modelJob) report(out io.Writer, reports []modelrun.Report) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	if job.method != allModelMethods {
		if job.asJSON {
			return encoder.Encode(reports[0])
		}
		return printModelReport(out, reports[0])
	}
	for i := range reports {
		reports[i] = reports[i].WithPaper()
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

func printModelReport(out io.Writer, r modelrun.Report) error {
	name := string(r.Method)
	if r.AsPublished {
		name += ", as published"
	}
	_, err := fmt.Fprintf(out, `method                %s
voiced frames         %d of %d
residual SNR          %s
speech SNR            %s
likelihood ratio      %s
cepstral distance     %s
parameters per frame  %s
added delay           %g ms
file SNR              %s
`, name, r.Voiced, r.Frames, modelCell("%.2f dB", r.ResidualSNR), modelCell("%.2f dB", r.SpeechSNR),
		modelCell("%.2f", r.LR), modelCell("%.2f dB", r.CD), modelCell("%.1f, for 160 samples", r.Parameters), r.Delay,
		modelCell("%.2f dB, against the input as given, over its loud frames", r.FileSNR))
	return err
}

func printModelTable(to io.Writer, reports []modelrun.Report) error {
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
		"speech, and its 28 dB does not reproduce by its method. Its MOS is by PESQ.\n"+
		"LR is the likelihood ratio of the output's LPC filter to the input's, 1 at best.\n"+
		"CD is the cepstral distance between the two filters, 0 at best.\n", reports[0].Voiced, reports[0].Frames)
	if reports[0].AsPublished {
		fmt.Fprintln(out, "Each method ran as published.")
	}
	return out.Flush()
}
