// Package table prints users' text on a terminal: aligned whatever its script,
// and harmless whatever it holds.
package table

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Write prints rows in columns. The first left columns are aligned to the left,
// the others to the right.
func Write(w io.Writer, left int, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], Width(Clean(cell)))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			cell = Clean(cell)
			pad := strings.Repeat(" ", widths[i]-Width(cell))
			if i < left {
				line.WriteString(cell + pad + "  ")
			} else {
				line.WriteString(pad + cell + "  ")
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line.String(), " "))
	}
}

// Clean spells out the characters that would steer a terminal, reorder a line
// or break an XML file, as Go would: \n, \x1b, \u202e.
func Clean(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Width is the number of a terminal's cells that clean text takes.
func Width(text string) (cells int) {
	for _, r := range text {
		cells += runeWidth(r)
	}
	return cells
}

func runeWidth(r rune) int {
	if r < unicode.MaxASCII {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Cut cleans text and shortens it to at most cells. It takes out the middle,
// because long names tend to differ at their ends.
func Cut(text string, cells int) string {
	text = Clean(text)
	if Width(text) <= cells {
		return text
	}
	runes := []rune(text)
	head, tail, room := 0, len(runes), cells-1
	for room-runeWidth(runes[head]) >= cells/3 {
		room -= runeWidth(runes[head])
		head++
	}
	for room >= runeWidth(runes[tail-1]) {
		room -= runeWidth(runes[tail-1])
		tail--
	}
	return string(runes[:head]) + "…" + string(runes[tail:])
}
