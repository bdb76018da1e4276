package picture

import (
	"bytes"
	"encoding/binary"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
)

func TestRoundTicksCoverTheirRange(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		want      string
	}{
		{0, 1278, "0 500 1000 1500"},
		{-0.03, 0.21, "-0.05 0.00 0.05 0.10 0.15 0.20 0.25"},
		{7, 7, "7.0 7.2 7.4 7.6 7.8 8.0"},
	} {
		var labels []string
		for _, tick := range RoundTicks(c.low, c.high, 5) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v to %v gives %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

// ink counts the dark pixels of a text, in a picture whose system has only the given fonts.
func ink(t *testing.T, text string, fontFiles ...string) (pixels int, warnings []string) {
	p := New("")
	p.Width, p.Height = 60, 20
	p.fonts.files, p.fonts.listed = fontFiles, true
	p.Label(5, 10, 12, Start, text)
	var out bytes.Buffer
	if err := p.Write(&out, "png", func(warning string) { warnings = append(warnings, warning) }); err != nil {
		t.Fatal(err)
	}
	image, err := png.Decode(&out)
	if err != nil {
		t.Fatal(err)
	}
	for y := range image.Bounds().Dy() {
		for x := range image.Bounds().Dx() {
			if red, _, _, _ := image.At(x, y).RGBA(); red < 0x8000 {
				pixels++
			}
		}
	}
	return pixels, warnings
}

// misaligned wraps a font in a collection that shifts all its tables by one byte.
func misaligned(font []byte) []byte {
	const shift = 17
	collection := slices.Concat([]byte("ttcf\x00\x01\x00\x00\x00\x00\x00\x01\x00\x00\x00\x11\x00"), font)
	for table := range int(binary.BigEndian.Uint16(font[4:])) {
		offset := collection[shift+12+16*table+8:]
		binary.BigEndian.PutUint32(offset, binary.BigEndian.Uint32(offset)+shift)
	}
	return collection
}

func TestCharactersComeFromOtherFontsOrAreReported(t *testing.T) {
	const foreign = "\uFFFD" // which Go's font has, and the built-in one lacks
	box, warnings := ink(t, foreign)
	if len(warnings) != 1 || !strings.Contains(warnings[0], foreign) {
		t.Fatalf("without fonts, got the warnings %q", warnings)
	}
	for name, data := range map[string][]byte{"plain.ttf": goregular.TTF, "misaligned.ttc": misaligned(goregular.TTF)} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		if pixels, warnings := ink(t, foreign, "missing.ttf", path); pixels == 0 || pixels == box || warnings != nil {
			t.Errorf("%s gives %d pixels and the warnings %q; the empty box has %d", name, pixels, warnings, box)
		}
	}
}
