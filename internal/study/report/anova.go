package report

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/render/picture"
	"github.com/shopgap/shopgap/internal/study/stats"
)

// design is the methods that one ANOVA compares, and the factors that tell them apart.
// The factors' Of runs over the methods.
type design struct {
	name, subject string
	methods       []int
	factors       []stats.Factor
}

// tested returns the methods that have a good run somewhere.
func (a *analysis) tested() []int {
	var methods []int
	for m := range a.compared {
		if slices.ContainsFunc(a.entries, func(e *entry) bool { return len(e.good[m]) > 0 }) {
			methods = append(methods, m)
		}
	}
	return methods
}

// complete returns the entries on which each of the methods has a deviation.
func (a *analysis) complete(methods []int) []*entry {
	return filter(a.entries, func(e *entry) bool {
		return !slices.ContainsFunc(methods, func(m int) bool { return math.IsNaN(e.rpd(m)) })
	})
}

// factorOf sorts items into the levels that their keys name, which are in order of first use.
func factorOf[T any](name string, items []T, key func(T) string) stats.Factor {
	f := stats.Factor{Name: name}
	position := map[string]int{}
	for _, item := range items {
		level := key(item)
		if _, met := position[level]; !met {
			position[level], f.Levels = len(f.Levels), append(f.Levels, level)
		}
		f.Of = append(f.Of, position[level])
	}
	return f
}

// designs has one design for each method that ran on a full grid of parameters, and one that
// compares all methods, unless a grid holds them all.
func (a *analysis) designs() []design {
	var designs []design
	all := a.tested()
	for _, name := range distinct(all, func(m int) string { return a.compared[m].Name }) {
		d := design{name: fmt.Sprintf("grid-%d", len(designs)+1), subject: "the parameters of " + name}
		d.methods = filter(all, func(m int) bool { return a.compared[m].Name == name && len(a.compared[m].Grid) > 0 })
		if len(d.methods) < 2 {
			continue
		}
		points := 1
		for _, param := range a.compared[d.methods[0]].Grid {
			f := factorOf(param, d.methods, func(m int) string { return strconv.FormatFloat(a.compared[m].Params[param], 'g', -1, 64) })
			points *= len(f.Levels)
			if len(f.Levels) > 1 {
				d.factors = append(d.factors, f)
			}
		}
		if points == len(d.methods) {
			designs = append(designs, d)
		}
	}
	if len(all) > 1 && (len(designs) == 0 || len(designs[0].methods) < len(all)) {
		methods := factorOf("method", all, func(m int) string { return a.labels[m] })
		designs = slices.Insert(designs, 0, design{"methods", "the methods", all, []stats.Factor{methods}})
	}
	return designs
}

func (a *analysis) anovaSection() document.Section {
	var section document.Section
	for _, d := range a.designs() {
		section.Title = "Analysis of variance"
		if err := a.addANOVA(&section, d); err != nil {
			section.Paragraphs = append(section.Paragraphs, fmt.Sprintf("There is no ANOVA of %s: %v.", d.subject, err))
		}
	}
	return section
}

// entryFactors returns the instance as a block, and the buffer if every instance has every
// size. Otherwise each variant is a block. It sorts the entries by buffer.
func (a *analysis) entryFactors(entries []*entry) []stats.Factor {
	slices.SortStableFunc(entries, func(x, y *entry) int { return slices.Index(a.buffers, x.Buffer) - slices.Index(a.buffers, y.Buffer) })
	buffer := factorOf("buffer", entries, func(e *entry) string { return e.Buffer })
	block := factorOf("instance", entries, func(e *entry) string { return e.Instance })
	if len(buffer.Levels)*len(block.Levels) != len(entries) {
		buffer, block = stats.Factor{}, factorOf("variant", entries, (*entry).String)
	}
	block.Block = true
	return slices.DeleteFunc([]stats.Factor{buffer, block}, func(f stats.Factor) bool { return len(f.Levels) < 2 })
}

// observe returns the deviations, with the factors over them. They are those of single runs if
// every cell has equally many, and else the cells' means, which keeps the design balanced.
func (a *analysis) observe(d design, entries []*entry) (values []float64, factors []stats.Factor, unit string) {
	ofEntries := a.entryFactors(entries)
	factors = slices.Concat(d.factors, ofEntries)
	for k := range factors {
		factors[k].Of = nil
	}
	even := !slices.ContainsFunc(entries, func(e *entry) bool {
		return slices.ContainsFunc(d.methods, func(m int) bool { return len(e.good[m]) != len(entries[0].good[d.methods[0]]) })
	})
	for row, e := range entries {
		for column, m := range d.methods {
			if even {
				for _, r := range e.good[m] {
					values = append(values, deviation(r.value(), e.best))
				}
			} else {
				values = append(values, e.rpd(m))
			}
			for len(factors[0].Of) < len(values) {
				for k, f := range d.factors {
					factors[k].Of = append(factors[k].Of, f.Of[column])
				}
				for k, f := range ofEntries {
					factors[len(d.factors)+k].Of = append(factors[len(d.factors)+k].Of, f.Of[row])
				}
			}
		}
	}
	if even {
		return values, factors, count(len(values), "run")
	}
	return values, factors, count(len(values), "mean") + " over seeds, as the numbers of runs differ"
}

func (a *analysis) addANOVA(section *document.Section, d design) error {
	entries := a.complete(d.methods)
	if len(entries) == 0 {
		return errors.New("no instance has a value from each of them")
	}
	values, factors, unit := a.observe(d, entries)
	result, err := stats.ANOVA(values, factors)
	if err != nil {
		return err
	}
	t := &document.Table{
		Name: "anova-" + d.name, Keys: 1, Totals: 1,
		Caption: fmt.Sprintf("ANOVA of %s, on the relative percentage deviation from the best value found (%s).", d.subject, unit),
		Columns: document.Columns("source", "df", "sum of squares", "mean square", "F", "p"),
	}
	if len(entries) < len(a.entries) {
		t.Note = fmt.Sprintf("It leaves out %s on which some method has no value.", count(len(a.entries)-len(entries), "variant"))
	}
	row := func(s stats.Source, f, p document.Cell) {
		t.Rows = append(t.Rows, []document.Cell{document.Text(s.Name), document.Count(s.Freedom), document.Fixed(s.SumOfSquares, 4), document.Fixed(s.MeanSquare(), 4), f, p})
	}
	for _, effect := range result.Effects {
		row(effect, document.Fixed(effect.F, 2), probability(effect.P))
	}
	row(result.Residual, document.Cell{}, document.Cell{})
	section.Tables = append(section.Tables, t)
	addMeans(section, d, result, factors)
	return nil
}

// addMeans shows each factor's means with their LSD intervals, and the methods' for each buffer size.
func addMeans(section *document.Section, d design, result *stats.Analysis, factors []stats.Factor) {
	t := &document.Table{
		Name: "lsd-" + d.name, Keys: 2, Columns: document.Columns("factor", "level", "ARPD", "from", "to"),
		Caption: "Means for " + d.subject + ", with 95 % least significant difference (LSD) intervals. Two levels of a factor differ significantly if their intervals do not overlap.",
	}
	intervals := func(f stats.Factor) []picture.Sample {
		means, lsd := result.Means(f)
		samples := make([]picture.Sample, len(means))
		for k, mean := range means {
			samples[k] = picture.Sample{X: float64(k), Y: mean, Low: mean - lsd/2, High: mean + lsd/2}
			t.Rows = append(t.Rows, []document.Cell{
				document.Text(f.Name), document.Text(f.Levels[k]), document.Fixed(mean, 3), document.Fixed(mean-lsd/2, 3), document.Fixed(mean+lsd/2, 3),
			})
		}
		return samples
	}
	plot := func(name, by string, x stats.Factor, series ...picture.Series) {
		const mostLevels = 100
		if len(x.Levels) <= mostLevels {
			chart := picture.Chart{
				Title: "ARPD by " + by + ", with 95 % LSD intervals.", Series: series,
				X: picture.Axis{Title: x.Name, Categories: x.Levels}, Y: picture.Axis{Title: "ARPD"},
			}
			section.Figures = append(section.Figures, &document.Figure{Name: "lsd-" + d.name + name, Picture: chart.Draw()})
		}
	}
	for k, f := range factors[:len(d.factors)] {
		plot(fmt.Sprintf("-%d", k+1), f.Name, f, picture.Series{Kind: picture.Intervals, Samples: intervals(f)})
	}
	method, buffer := factors[0], factors[min(1, len(factors)-1)]
	if len(d.factors) == 1 && len(factors) > 1 && !buffer.Block && len(method.Levels) <= mostCharted {
		samples := intervals(stats.Cross(method, buffer))
		var series []picture.Series
		for m, level := range method.Levels {
			own := samples[m*len(buffer.Levels):][:len(buffer.Levels)]
			for k := range own {
				own[k].X = float64(k)
			}
			series = append(series, picture.Series{Name: level, Kind: picture.Intervals, Look: d.methods[m], Samples: own})
		}
		plot("-buffers", method.Name+" and buffer", buffer, series...)
	}
	section.Tables = append(section.Tables, t)
}
