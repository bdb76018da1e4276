package certificate

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// ReadInstance reads instance JSON, so that a check need not trust package format. Names are passed over.
func ReadInstance(data []byte) (inst *shop.Instance, err error) {
	if err := judge(func() { inst = readInstance(data) }); err != nil {
		return nil, err
	}
	return inst, inst.Validate()
}

type instanceJSON struct {
	Format, Name, Shop, Objective string
	Levels, Factories             int
	Swaps                         bool
	Machines                      []struct {
		Name        string
		Buffer      *int
		Setups      [][]json.RawMessage
		FirstSetups []json.RawMessage `json:"first_setups"`
		NoIdle      bool              `json:"no_idle"`
	}
	Jobs []struct {
		Name         string
		NoWait       bool `json:"no_wait"`
		Release, Due *json.RawMessage
		Weight       *int64
		Operations   []struct {
			optionJSON
			Options []optionJSON
		}
	}
}

type optionJSON struct {
	Machine  *int
	Duration json.RawMessage
}

func readInstance(data []byte) *shop.Instance {
	file := instanceJSON{Format: "shopgap-instance/1", Objective: string(shop.Makespan), Levels: 1, Swaps: true}
	decode(data, &file, &file.Format, "shopgap-instance/1")
	// A first reading finds the unit.
	decimals := 0
	file.instance(func(_ string, text json.RawMessage) int64 {
		_, fraction, _ := strings.Cut(string(text), ".")
		decimals = max(decimals, min(len(strings.TrimRight(fraction, "0")), shop.MaxDecimals+1))
		return 0
	})
	inst := file.instance(func(name string, text json.RawMessage) int64 { return scaled(name, string(text), decimals) })
	inst.Decimals = decimals
	if file.Shop == "" && inst.Validate() != nil {
		inst.Shop = shop.JobShop
	}
	return inst
}

func (file *instanceJSON) instance(time func(name string, text json.RawMessage) int64) *shop.Instance {
	inst := shop.NewJobShop(len(file.Machines), make([][]shop.Operation, len(file.Jobs)))
	inst.Shop, inst.Objective = cmp.Or(shop.Kind(file.Shop), shop.FlowShop), shop.Objective(file.Objective)
	inst.Levels, inst.Factories, inst.NoSwaps = file.Levels, file.Factories, !file.Swaps
	times := func(texts []json.RawMessage) (row []int64) {
		for _, text := range texts {
			row = append(row, time("a setup", text))
		}
		return row
	}
	for i, given := range file.Machines {
		machine := &inst.Machines[i]
		machine.Buffer, machine.NoIdle = shop.Buffer{Limited: given.Buffer != nil, Places: *cmp.Or(given.Buffer, new(0))}, given.NoIdle
		if given.FirstSetups != nil || given.Setups != nil {
			machine.Setups = &shop.Setups{First: times(given.FirstSetups)}
		}
		for _, row := range given.Setups {
			machine.Setups.Between = append(machine.Setups.Between, times(row))
		}
	}
	for j, given := range file.Jobs {
		job := &inst.Jobs[j]
		job.NoWait, job.Weight, job.Release = given.NoWait, given.Weight, time("release", *cmp.Or(given.Release, &json.RawMessage{'0'}))
		if given.Due != nil {
			job.Due = new(time("due", *given.Due))
		}
		for _, op := range given.Operations {
			var options []shop.Operation
			if len(op.Options) == 0 || op.Machine != nil || op.Duration != nil {
				require(op.Options == nil, "an operation has options beside its machine")
				op.Options = []optionJSON{op.optionJSON}
			}
			for _, option := range op.Options {
				require(option.Machine != nil, "an operation has no machine")
				options = append(options, shop.Operation{Machine: *option.Machine, Duration: time("duration", option.Duration)})
			}
			if job.Operations = append(job.Operations, options[0]); len(options) > 1 {
				job.Alternatives = append(job.Alternatives, make([][]shop.Operation, len(given.Operations)-len(job.Alternatives))...)
				job.Alternatives[len(job.Operations)-1] = options[1:]
			}
		}
	}
	return inst
}

var plainNumber = regexp.MustCompile(`^-?[0-9]{1,19}(\.[0-9]{1,19})?$`)

// scaled returns a number times 10^decimals. It rounds up, as no objective lies in between.
func scaled(name, text string, decimals int) int64 {
	require(plainNumber.MatchString(text), name+" is missing, or is not a plain number of at most 19 digits")
	exact, _ := new(big.Rat).SetString(fmt.Sprintf("%se%d", text, decimals))
	whole := new(big.Int).Neg(exact.Num())
	require(whole.Neg(whole.Div(whole, exact.Denom())).IsInt64(), name+" "+text+" is beyond any objective")
	return whole.Int64()
}

// decode is json.Unmarshal without its leniency, so that no two readers differ on what a file says.
func decode(data []byte, into any, format *string, expected string) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage))); bad {
		refuse("expected JSON or a proof: %v, at offset %d", syntax, max(syntax.Offset-1, 0))
	}
	fields := json.NewDecoder(bytes.NewReader(data))
	fields.DisallowUnknownFields()
	err := fields.Decode(into)
	require(*format == expected, fmt.Sprintf("format is %q, expected %q", *format, expected))
	require(err == nil, fmt.Sprint(err))
	strict(json.NewDecoder(bytes.NewReader(data)), "", false)
}

// strict reads a valid value. It refuses a field that is repeated or not in lower case, and an Arc of another length.
func strict(tokens *json.Decoder, name string, inList bool) {
	opening, _ := tokens.Token()
	if _, nests := opening.(json.Delim); !nests {
		return
	}
	isList, seen, length := opening == json.Delim('['), map[json.Token]bool{}, 0
	for ; tokens.More(); length++ {
		if !isList {
			key, _ := tokens.Token()
			name = key.(string)
			require(!seen[key] && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz_") == "", "duplicate or unknown field "+name)
			seen[key] = true
		}
		strict(tokens, name, isList)
	}
	require(!isList || !inList || name == "setups" || length == len(Arc{}), "expected three numbers in each entry of "+name)
	_, _ = tokens.Token()
}
