package format

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// jsonWord is a string's content, or any other value as it is written. Null is empty.
type jsonWord string

func (w *jsonWord) UnmarshalJSON(text []byte) error {
	if text[0] == '"' || text[0] == 'n' {
		return json.Unmarshal(text, (*string)(w))
	}
	*w = jsonWord(text)
	return nil
}

// answerJSON is the part of result JSON that is checked. Other programs write these files too,
// and later versions add to them, so other fields are passed over.
type answerJSON struct {
	Format     string     `json:"format"`
	Objective  jsonWord   `json:"objective"`
	LowerBound jsonWord   `json:"lower_bound"`
	Status     jsonWord   `json:"status"`
	Makespan   jsonWord   `json:"makespan"`
	Sequence   []jsonWord `json:"sequence"`
	Instance   number     `json:"instance"`
	Operations []struct {
		Job     jsonWord `json:"job"`
		Step    jsonWord `json:"step"`
		Machine jsonWord `json:"machine"`
		Start   jsonWord `json:"start"`
		End     jsonWord `json:"end"`
		Leave   jsonWord `json:"leave"`
		Factory jsonWord `json:"factory"`
	} `json:"operations"`
	Others map[string]number `json:",embed"` //nolint:staticcheck // it does not know this option yet
}

// oneJSONValue returns the only value of a document.
func oneJSONValue(doc *document) (jsonValue, error) {
	values, err := jsonValues(doc)
	switch {
	case err != nil:
		return jsonValue{}, err
	case len(values) == 0:
		return jsonValue{}, fmt.Errorf("%s: found nothing, expected result JSON", doc.name)
	case len(values) > 1:
		return jsonValue{}, doc.errorAtOffset(values[1].offset, "", errors.New("found a second JSON value, expected one result"))
	}
	return values[0], nil
}

func (r *answerReader) resultJSON(doc *document) (*Answer, error) {
	value, err := oneJSONValue(doc)
	if err != nil {
		return nil, err
	}
	var file answerJSON
	if err := json.Unmarshal(value.data, &file); err != nil && value.data[0] == '{' {
		return nil, value.explain(err)
	}
	if file.Format != "" && file.Format != resultFormat {
		return nil, value.errorAt("/format", fmt.Errorf("found %s, expected %q", table.Excerpt(file.Format), resultFormat))
	}
	var problem struct {
		Hash string `json:"hash"`
	}
	if json.Unmarshal([]byte(file.Instance), &problem) == nil && problem.Hash != "" && problem.Hash != r.inst.Hash() {
		r.warn(r.name + ": the result was made for another problem; are the instance and flags such as --buffer the same as then?")
	}
	claim := string(file.Objective)
	if r.inst.Objective == shop.Makespan {
		claim = cmp.Or(claim, string(file.Makespan))
	}
	if _, err := strconv.ParseFloat(claim, 64); claim != "" && errors.Is(err, strconv.ErrSyntax) {
		return nil, value.errorAt("/objective", fmt.Errorf("found %s, expected the objective's value", table.Excerpt(claim)))
	}
	answer, err := r.answerIn(value, &file, claim)
	if err != nil {
		return nil, err
	}
	if len(file.Others) > 0 && file.Format == "" && answer.Reading == "times" {
		r.warn(fmt.Sprintf("%s: the fields %s are left out", r.name, table.Excerpt(strings.Join(slices.Sorted(maps.Keys(file.Others)), ", "))))
	}
	answer.Reading = "result JSON with " + answer.Reading
	answer.ClaimedBound, _ = parseInstant(string(file.LowerBound), r.inst.Decimals) // another program's bound may be anything
	if file.Status == "optimal" {
		answer.ClaimedBound = max(answer.ClaimedBound, answer.Objective)
	}
	return answer, nil
}

// answerIn takes the most exact form of the schedule that the file has.
func (r *answerReader) answerIn(value jsonValue, file *answerJSON, claim string) (*Answer, error) {
	if file.Operations == nil || len(file.Operations) > 0 && file.Operations[0].Job == "" || len(file.Operations) == 0 && file.Sequence != nil {
		return r.otherJSON(value)
	}
	times := &timeList{fail: func(row int, err error) error { return value.errorAt("/operations/"+strconv.Itoa(row), err) }}
	for k, op := range file.Operations {
		if op.Job == "" || op.Start == "" {
			return nil, times.fail(k, errors.New(`an operation needs both "job" and "start"`))
		}
		times.rows = append(times.rows, timedRow{string(op.Job), string(op.Step), string(op.Machine), string(op.Start), string(op.End), string(op.Leave), either(r.inst.Factories > 1, string(op.Factory), "")})
	}
	if r.inst.Shop == shop.FlowShop && len(file.Sequence) > 0 {
		list := jobList{place: func() string { return r.name + `: in "sequence"` }}
		for _, word := range file.Sequence {
			list.words = append(list.words, string(word))
		}
		order, _, violations, err := r.mentions([]jobList{list}, func(shop.Job) int { return 1 })
		if err != nil {
			return nil, err
		}
		times.sequence = order
		if len(violations) > 0 {
			return judge(r.inst, "times", nil, violations, claim), nil
		}
	}
	return r.timedAnswer("times", times, claim)
}

// otherJSON reads records of operations as a table, or else lists, with their fields' names for labels.
func (r *answerReader) otherJSON(value jsonValue) (*Answer, error) {
	records, values, err := table.SplitJSON(r.name, value.doc.data)
	if err != nil {
		return nil, err
	}
	r.As = strings.TrimPrefix(r.As, "json")
	var lists []jobList
	for _, row := range values {
		inner, _ := r.scanLists(row.Cells[1]) // what passes the limit is no answer
		for k, list := range inner[:min(len(inner), 2*shop.MaxOperations-len(lists))] {
			place := func() string { return r.name + ":" + strconv.Itoa(row.Line) }
			lists = append(lists, jobList{line: row.Line, place: place, label: either(k == 0, row.Cells[0], ""), words: list.words})
		}
	}
	for _, sheet := range records {
		if columns := r.findColumns(sheet); columns != nil {
			return r.columnTable(sheet, columns, values...)
		}
	}
	if !slices.ContainsFunc(values, func(row table.Row) bool { return row.Cells[1][0] == '[' }) {
		return nil, value.errorAt("", errors.New(`found no schedule, expected "operations", "sequence" or "machine_orders"; `+mapAdvice))
	}
	return r.tableOrLists(nil, func() ([]jobList, error) { return lists, nil })
}
