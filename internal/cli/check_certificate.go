package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// isCertificate recognises a JSON certificate of any version by its format field.
func isCertificate(data []byte) bool {
	var file struct{ Format string }
	if json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &file, json.MatchCaseInsensitiveNames(true)) != nil {
		return bytes.Contains(data, []byte(`"shopgap-certificate/`)) // a damaged one still deserves its own error
	}
	return strings.HasPrefix(file.Format, "shopgap-certificate/")
}

// isProof recognises a proof of any version by its first line, since a proof may be too large to read whole.
func isProof(file *bufio.Reader) bool {
	const mark = "shopgap-proof/"
	start, _ := file.Peek(len(mark)) // an error comes again with the next read
	return string(start) == mark
}

type certificateVerdictJSON struct {
	Format string `json:"format"`
	Valid  bool   `json:"valid"`
	ReadAs string `json:"read_as"`
	// LowerBound is null unless the claim is proved.
	LowerBound *jsonNumber `json:"lower_bound"`
	Claim      jsonNumber  `json:"claim"`
	Problem    string      `json:"problem,omitempty"`
	Warnings   []string    `json:"warnings"`
}

// checkJSONCertificate checks a JSON certificate in any encoding of text.
func (f *checkFlags) checkJSONCertificate(command *cobra.Command, inst *shop.Instance, file givenFile) error {
	text, err := table.Decode(file.name, file.data, table.Options{})
	if err != nil {
		return search.UsageError{Err: err}
	}
	return f.checkCertificate(command, inst, file.name, strings.NewReader(text), func() string { return "checking" })
}

// checkProgress says how much of a file has been read, unless it is a pipe.
func checkProgress(file *os.File) string {
	read, _ := file.Seek(0, io.SeekCurrent)
	if info, err := file.Stat(); err == nil && info.Size() > 0 {
		return fmt.Sprintf("checking the proof: %d%%", 100*read/info.Size())
	}
	return "checking the proof"
}

func (f *checkFlags) checkCertificate(command *cobra.Command, inst *shop.Instance, name string, file io.Reader, progress func() string) error {
	if f.output != "" {
		return search.Usagef("--output saves a schedule, but %s is a certificate", name)
	}
	stop := showLive(f.quiet, progress)
	verdict, err := certificate.Verify(file, inst)
	stop()
	if err != nil {
		return search.Usagef("%s: not a readable certificate: %w", name, err)
	}
	if verdict.Hash != "" && verdict.Hash != inst.Hash() {
		f.problem.warn(command, "the certificate was made for another instance, or with other flags; it is checked against this one")
	}
	v := certificateVerdictJSON{
		Format: checkFormat, ReadAs: "certificate", Claim: exactTime(inst, verdict.LowerBound), Warnings: append([]string{}, f.problem.warnings...),
	}
	var fault error
	text := fmt.Sprintf("valid: no schedule has an objective below %s", v.Claim)
	if verdict.Flaw != nil {
		v.Problem, text = verdict.Flaw.Error(), "invalid: "+verdict.Flaw.Error()
		fault = faultError(name + " does not prove its claim")
	} else {
		v.Valid, v.LowerBound = true, &v.Claim
	}
	if f.json {
		return errors.Join(fault, writeIndentedJSON(command.OutOrStdout(), v))
	}
	_, err = fmt.Fprintf(command.OutOrStdout(), "%s\n%s\n", describe(inst), text)
	return errors.Join(fault, err)
}
