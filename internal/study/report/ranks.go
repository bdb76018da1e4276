package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/stats"
)

// mostPaired is the most methods of which every pair is tested. With more, each is tested against the baseline.
const mostPaired = 8

// instanceMeans returns, for each instance, the methods' deviations over seeds and buffer sizes.
// Runs on one instance are not independent, so the instance is the unit of the rank tests.
func (a *analysis) instanceMeans(methods ...int) [][]float64 {
	var blocks [][]float64
	for _, g := range grouping("instance").split(a.complete(methods)) {
		block := make([]float64, len(methods))
		for k, m := range methods {
			block[k] = meanOf(g.entries, func(e *entry) float64 { return e.rpd(m) })
		}
		blocks = append(blocks, block)
	}
	return blocks
}

func (a *analysis) rankSection() document.Section {
	methods := a.tested()
	if len(methods) < 2 {
		return document.Section{}
	}
	section := document.Section{Title: "Rank tests", Tables: []*document.Table{a.wilcoxonTable(methods)}}
	blocks := a.instanceMeans(methods...)
	if len(blocks) < 2 {
		section.Paragraphs = []string{"There is no Friedman test: it needs two instances with a value from every method."}
		return section
	}
	test := stats.Friedman(blocks)
	p := "p = " + probability(test.P).Text
	if test.P < 1e-4 {
		p = "p < 0.0001"
	}
	t := &document.Table{
		Name: "friedman", Keys: 1, Columns: document.Columns("method", "mean rank"),
		Caption: fmt.Sprintf("Friedman test on the means of %s: chi-squared = %.3f, df = %d, %s. Rank 1 is the best.", count(len(blocks), "instance"), test.ChiSquared, test.Freedom, p),
	}
	for k, m := range methods {
		t.Rows = append(t.Rows, []document.Cell{document.Text(a.labels[m]), document.Fixed(test.MeanRanks[k], 2)})
	}
	slices.SortStableFunc(t.Rows, func(x, y []document.Cell) int { return cmp.Compare(x[1].Value, y[1].Value) })
	section.Tables = append(section.Tables, t)
	return section
}

func (a *analysis) wilcoxonTable(methods []int) *document.Table {
	t := &document.Table{
		Name: "wilcoxon", Keys: 2,
		Caption: "Two-sided Wilcoxon signed-rank tests, paired on each instance's mean deviation from the best value found, with Holm's correction over the table.",
		Note:    "V is the rank sum of the instances on which A is worse. Ties are left out. Bold values are below 0.05.",
		Columns: document.Columns("A", "B", "A better", "tied", "B better", "V", "p", "Holm p"),
	}
	var p []float64
	for k, first := range methods {
		for _, second := range methods[k+1:] {
			if len(methods) > mostPaired && first != a.baseMethod && second != a.baseMethod {
				continue
			}
			var differences []float64
			for _, pair := range a.instanceMeans(first, second) {
				differences = append(differences, pair[0]-pair[1])
			}
			test := stats.Wilcoxon(differences)
			raw := probability(test.P)
			raw.Strong = false
			p, t.Rows = append(p, test.P), append(t.Rows, []document.Cell{
				document.Text(a.labels[first]), document.Text(a.labels[second]),
				document.Count(test.Negative), document.Count(test.Zero), document.Count(test.Positive), plain(test.V), raw,
			})
		}
	}
	for k, adjusted := range stats.Holm(p) {
		t.Rows[k] = append(t.Rows[k], probability(adjusted))
	}
	return t
}
