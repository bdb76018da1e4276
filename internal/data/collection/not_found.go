package collection

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/shopgap/shopgap/internal/data/generate"
)

// NotFoundError says that an argument is no file, no built-in name, and in none of the user's folders.
type NotFoundError string

func (e NotFoundError) Error() string { return string(e) }

// NotFound returns the error for a name.
func NotFound(name string) error {
	return NotFoundError(fmt.Sprintf("%s: no such file, and not a built-in name%s", name, Advice(name)))
}

var likeTaillards = regexp.MustCompile(`^tai?[_-]?\d`)

// Advice returns the end of a message about a name that was not found: where else shopgap looked, and how to get the instance.
func Advice(name string) string {
	var advice strings.Builder
	set, folders := SetOf(name), Folders()
	isTaillards := likeTaillards.MatchString(Stem(name))
	if set.Title == "" || isTaillards {
		fmt.Fprintf(&advice, " (Taillard's %s)", generate.TaillardRanges)
	}
	if len(folders) > 0 {
		fmt.Fprintf(&advice, ", nor in %s", Variable)
	}
	for _, folder := range folders {
		if _, err := os.Stat(folder); err != nil {
			fmt.Fprintf(&advice, ", whose entry %q cannot be opened", folder)
		}
	}
	if set.Title != "" && !isTaillards {
		fmt.Fprintf(&advice, ". The %s are in %s. Download them, and name their folder in the environment: %s=FOLDER, with %q between several",
			set.Title, set.Home, Variable, string(os.PathListSeparator))
	}
	return advice.String()
}
