package collection

import (
	"regexp"
	"sync"
)

// Set is a published set of instances.
type Set struct {
	// Title says what the instances are and who made them, and Home where they can be had.
	Title, Home string
	// OpenShops is set if the instances are open shops. Their files look just like those of flow shops.
	OpenShops bool
	// Namesakes is set if flexible job shops were made from the instances, and their files often have the same names.
	Namesakes bool
}

// SetOf returns the set in which an instance, or a file, has this name. It is the zero Set if there is none.
func SetOf(name string) Set {
	stem := Stem(name)
	for _, s := range sets() {
		if s.names.MatchString(stem) {
			return s.Set
		}
	}
	return Set{}
}

type namedSet struct {
	Set
	names *regexp.Regexp
}

var sets = sync.OnceValue(func() []namedSet {
	const (
		scheduleOpt = "https://github.com/ScheduleOpt/benchmarks, in the folder "
		jobShops    = scheduleOpt + "jobshop"
		flexible    = scheduleOpt + "flexible-jobshop"
		openShops   = scheduleOpt + "openshop"
		flowShops   = scheduleOpt + `"permutation flowshop"`
		orLibrary   = "OR-Library's file flowshop1.txt, and " + flowShops
	)
	var all []namedSet
	for _, s := range []struct{ pattern, title, home string }{
		{`abz[5-9]`, "job shops of Adams, Balas and Zawack (1988)", jobShops},
		{`ft(06|10|20)`, "job shops of Fisher and Thompson (1963)", jobShops},
		{`la\d\d`, "job shops of Lawrence (1984)", jobShops},
		{`orb\d\d`, "job shops of Applegate and Cook (1991)", jobShops},
		{`swv\d\d`, "job shops of Storer, Wu and Vaccari (1992)", jobShops},
		{`yn[1-4]`, "job shops of Yamada and Nakano (1992)", jobShops},
		{`dmu\d\d`, "job shops of Demirkol, Mehta and Uzsoy (1998)", jobShops},
		{`mk\d\d`, "flexible job shops of Brandimarte (1993)", flexible},
		{`(dpp)?\d\da`, "flexible job shops of Dauzère-Pérès and Paulli (1994)", flexible},
		{`(mt10|setb4|seti5)[cx]\w*`, "flexible job shops of Chambers and Barnes (1996)", flexible},
		{`[a-z]+\d+_[ersv]data`, "flexible job shops of Hurink, Jurisch and Thole (1994)", flexible},
		{`ta\d+x\d+_\d+os`, "open shops of Taillard (1993)", openShops},
		{`gp\d\d-\d\d`, "open shops of Guéret and Prins (1999)", openShops},
		{`j\d-per\d+-\d`, "open shops of Brucker, Hurink, Jurisch and Wöstmann (1997)", openShops},
		{`car[1-8]`, "flow shops of Carlier (1978)", orLibrary},
		{`hel[12]`, "flow shops of Heller (1960)", orLibrary},
		{`rec\d\d`, "flow shops of Reeves (1995)", orLibrary},
		{`(vfr|vrf_?)\d+_\d+_\d+`, "flow shops of Vallada, Ruiz and Framinan (2015)", flowShops + ", under names such as vrf_010_05_01"},
		{`pra\d{4}(_\w+)?`, "hybrid flow shops of Pan, Ruiz and Alfaro-Fernández (2017)", flowShops + ", under names such as pra0001_50x5_c3"},
	} {
		all = append(all, namedSet{Set{s.title, s.home, s.home == openShops, s.home == jobShops || s.home == orLibrary}, regexp.MustCompile("^(" + s.pattern + ")$")})
	}
	return all
})
