package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Separators are what may divide a row, the least likely to be part of a field first. A space stands for any white space.
const Separators = "\t;|, "

// Split cuts one line of a table into trimmed fields, and drops the empty ones
// at its end. A field may be "quoted", with "" for a quote. Unlike
// encoding/csv it takes spaces around quotes and runs of spaces as a separator,
// and a stray quote never swallows the following lines.
func Split(row []string, line string, separator byte) []string {
	if plain, ok := splitPlain(row[:0], line, separator); ok {
		return dropEmpty(plain)
	}
	row = row[:0]
	padding := func(r rune) bool { return unicode.IsSpace(r) && (r != rune(separator) || separator == ' ') }
	for line != "" {
		var field string
		line = strings.TrimLeftFunc(line, padding)
		if quoted, rest, ok := unquote(line); ok && (rest == "" || separator == ' ' || nextIs(rest, separator, padding)) {
			field, line = quoted, strings.TrimLeftFunc(rest, padding)
			line = strings.TrimPrefix(line, string(separator))
		} else if end := strings.IndexFunc(line, unicode.IsSpace); separator == ' ' && end >= 0 {
			field, line = line[:end], line[end:]
		} else {
			field, line, _ = strings.Cut(line, string(separator))
		}
		row = append(row, strings.TrimSpace(field))
	}
	return dropEmpty(row)
}

// splitPlain is Split for the usual line, of ASCII with no quotes and no padding, at a fifth of the cost.
func splitPlain(row []string, line string, separator byte) ([]string, bool) {
	start := 0
	for i := range len(line) {
		switch b := line[i]; {
		case b == separator && (b != ' ' || i > start):
			row, start = append(row, line[start:i]), i+1
		case b <= ' ' || b == '"' || b >= utf8.RuneSelf:
			return nil, false
		}
	}
	return append(row, line[start:]), true
}

func dropEmpty(row []string) []string {
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return row
}

func nextIs(text string, separator byte, padding func(rune) bool) bool {
	text = strings.TrimLeftFunc(text, padding)
	return text == "" || text[0] == separator
}

func unquote(text string) (field, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if i+1 == len(text) || text[i+1] != '"' {
			return strings.ReplaceAll(text[1:i], `""`, `"`), text[i+1:], true
		}
		i++
	}
	return "", "", false
}

// cellError is what a spreadsheet leaves in place of a value. It is no comment.
var cellError = Pattern(`^#(N/A|[A-Z/0]+[!?])\s*[,;|\t]`)

// IsFiller reports whether a line of a table holds nothing: it is blank, only
// separators, a # comment, a fence of Markdown, or Excel's "sep=;".
func IsFiller(line string) bool {
	if line != "" && '/' <= line[0] && line[0] <= '9' {
		return false
	}
	line = strings.TrimLeftFunc(line, unicode.IsSpace)
	rest := strings.TrimLeft(line, Separators+"\"\n\u00a0")
	return rest == "" || strings.HasPrefix(line, "```") || line[0] == '#' && !cellError().MatchString(line) || len(line) <= len("sep=; \n") && strings.HasPrefix(line, "sep=")
}

// Look is the same for names that a reader cannot tell apart: they differ in
// how accents are composed, or in the kind and number of their spaces.
func Look(name string) string {
	if strings.ContainsFunc(name, unicode.IsSpace) {
		name = strings.Join(strings.Fields(name), " ")
	}
	return norm.NFC.String(name)
}

// Fold is Look in lower case.
func Fold(name string) string { return strings.ToLower(Look(name)) }

// Word reduces a column's heading to its letters and digits, in lower case.
func Word(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(heading))
}

// DecimalComma rewrites a number from a table whose fields are not divided by
// commas, where 1,500 is one and a half.
func DecimalComma(number string) string {
	if strings.Count(number, ",") != 1 || strings.Contains(number, ".") {
		return number
	}
	return strings.Replace(number, ",", ".", 1)
}

// Inert puts an apostrophe before text that a spreadsheet would run.
func Inert(text string) string {
	if start := strings.TrimLeft(text, " "); start != "" && strings.ContainsRune("=+-@\t\r\n", rune(start[0])) {
		return "'" + text
	}
	return text
}
