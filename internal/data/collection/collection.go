// Package collection knows the public collections of benchmark instances: how their files are
// named, where they are published, and where the user keeps copies of them.
package collection

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Variable is the environment variable that lists the user's folders of instances, as PATH lists those of programs.
const Variable = "SHOPGAP_DATA"

// Folders returns the entries of Variable.
func Folders() []string {
	return slices.DeleteFunc(filepath.SplitList(os.Getenv(Variable)), func(folder string) bool { return folder == "" })
}

// Stem returns the name of the instance in a file: in lower case, and without folder and extension.
// Vallada, Ruiz and Framinan's files end in _Gap, which papers leave out.
func Stem(file string) string {
	name := strings.ToLower(path.Base(strings.ReplaceAll(file, `\`, "/")))
	// What follows another point tells instances apart, as in rand-0.25.
	extensions := []string{".txt", ".json", ".csv", ".tsv", ".xlsx", ".dat", ".in", ".jss", ".jsp", ".fsp", ".fjs", ".dzn", ".npy"}
	if ext := path.Ext(name); slices.Contains(extensions, ext) {
		name = strings.TrimSuffix(name, ext)
	}
	return strings.TrimSuffix(name, "_gap")
}

// Files returns the files in the folders and in all their subfolders, but for hidden ones. It follows
// links, and passes over what it cannot open, as a shell does in PATH.
func Files(folders []string) []string {
	w := walk{visited: map[string]bool{}}
	for _, folder := range folders {
		w.add(folder)
	}
	return w.files
}

type walk struct {
	files []string
	// visited has the real paths of the folders, since links may form a circle.
	visited map[string]bool
}

func (w *walk) add(path string) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
	case info.IsDir():
		w.addFolder(path)
	case info.Mode().IsRegular():
		w.files = append(w.files, path)
	}
}

func (w *walk) addFolder(folder string) {
	resolved, err := filepath.EvalSymlinks(folder)
	if err != nil || w.visited[resolved] {
		return
	}
	w.visited[resolved] = true
	entries, _ := os.ReadDir(folder) // it returns those that it could read
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.Type().IsRegular():
			w.files = append(w.files, path)
		default:
			w.add(path)
		}
	}
}
