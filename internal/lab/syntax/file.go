package syntax

import (
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var (
	parserMessage = textfile.Pattern(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	wideColon     = textfile.Pattern(`(?m)((?:^|[{,])[-\s\x{a0}]*[\w.]+):\x{a0}`)
	indentation   = textfile.Pattern(`(?m)^[ \t\x{a0}\x{3000}]*[\t\x{a0}\x{3000}][ \t\x{a0}\x{3000}]*(?:-\t)?|^ *-\t`)
)

// syntaxRemedies go with words in the YAML parser's messages.
var syntaxRemedies = []struct{ words, remedy string }{
	{"alphabetic or numeric", `put text that starts with * or &, such as a glob, in quotes: "*"`},
	{"unknown anchor", `define the anchor before its alias, or put a glob in quotes: "*-edge"`},
	{"expected ',' or ']'", "close the [ with ], and put names that hold any of [ ] { } , ? : in quotes"},
	{"expected ',' or '}'", "close the { with }, and put names that hold any of [ ] { } , ? : in quotes"},
	{"end of stream", "close the quotes"},
	{"mapping values", "check the indentation of this line and the colon of the one above, and put text that holds a colon in quotes"},
	{"expected ':'", "write key: value, with a space after the colon, or start a comment with #"},
	{"cannot start any token", "indent with spaces, and put text that starts with % @ or ` in quotes"},
	{"escape", `in double quotes a \ is written \\; or use single quotes`},
	{"control characters", "a lab is plain text: save it as UTF-8"},
	{"max depth", "no key of a lab needs that"},
}

func syntaxFault(from *Source, text string, err error) *problem.Error {
	e := &problem.Error{File: from.Name, Cause: "not valid YAML: " + err.Error(),
		Remedy: "line up the keys of a map, and the dashes of a list, with spaces"}
	if m := parserMessage().FindStringSubmatch(err.Error()); m != nil {
		e.Line, _ = strconv.Atoi(m[1])
		e.Cause = "not valid YAML: " + Shorten(m[2])
		// The parser counts from 0, and its scanner from 1.
		if strings.Contains(m[2], "did not find expected") && !strings.Contains(m[2], "alphabetic") && e.Line > 0 {
			e.Line++
		}
		if _, name, found := strings.Cut(m[2], "unknown anchor '"); found && e.Line == 0 {
			name, _, _ = strings.Cut(name, "'")
			before, _, _ := strings.Cut(text, "*"+name)
			e.Line = strings.Count(before, "\n") + 1
		}
		e.Line = min(max(e.Line, 1), strings.Count(strings.TrimRight(text, "\n"), "\n")+1)
	}
	for _, r := range syntaxRemedies {
		if strings.Contains(e.Cause, r.words) {
			e.Remedy = r.remedy
			break
		}
	}
	line := 0
	for typed := range strings.Lines(text) {
		if line++; line > e.Line {
			break
		}
		if key, _, wide := strings.Cut(typed, "："); wide && line >= e.Line-1 && !strings.ContainsAny(key, ":#") {
			e.Line, e.Remedy = line, "the colon here is the full-width ：, so retype it as a plain one and a space"
			break
		}
	}
	return e
}

// ParseFile reads YAML as editors and web pages leave it: indented with tabs or
// wide spaces, or under a title.
func ParseFile(from *Source, text string, isKey func(word string) bool, f *Findings) *Value {
	text = unfence(text)
	if strings.Contains(text, ":\u00a0") {
		text = wideColon().ReplaceAllString(text, "$1: ")
	}
	if title, rest, _ := strings.Cut(strings.TrimLeft(text, " \t\n"), "\n"); isTitle(title, isKey) && strings.Contains(rest, ":") {
		line := strings.Count(text[:len(text)-len(rest)], "\n")
		f.Note("%s:%d: %s is no key, and was skipped as a title", from.Name, line, Quote(strings.TrimSpace(title)))
		text = strings.Repeat("\n", line) + rest
	}
	widths := []int{8}
	odd := -1
	if strings.ContainsAny(text, "\t\u00a0\u3000") {
		if at := indentation().FindStringIndex(text); at != nil {
			odd, widths = at[0], []int{8, 4, 2}
		}
	}
	var root *Value
	var fault *problem.Error
	for _, width := range widths {
		plain := text
		if odd >= 0 {
			plain = indentation().ReplaceAllStringFunc(text, func(s string) string { return spaces(s, width) })
		}
		v, e := parseYAML(from, plain)
		switch {
		case e != nil:
			fault = e
		case root == nil:
			root = v
		case !equal(root, v):
			f.Add(&problem.Error{File: from.Name, Line: strings.Count(text[:odd], "\n") + 1,
				Cause: "tabs and spaces both indent this file, and its meaning depends on a tab's width", Remedy: "indent with spaces"})
			return nil
		}
	}
	if root == nil {
		f.Add(fault)
	}
	return root
}

// unfence blanks the lines that mark a block of code in Markdown.
func unfence(text string) string {
	start := strings.TrimLeft(text, " \n")
	body, closed := strings.CutSuffix(strings.TrimRight(start, " \n"), "\n```")
	if end := strings.Index(body, "\n"); closed && end > 0 && strings.HasPrefix(body, "```") {
		return text[:len(text)-len(start)] + body[end:]
	}
	return text
}

// isTitle reports whether a first line can be nothing in YAML, nor a key that lost its colon.
func isTitle(line string, isKey func(string) bool) bool {
	words := strings.Fields(line)
	return len(words) > 0 && !strings.ContainsAny(line, ":：") && !strings.ContainsAny(words[0][:1], "#-%{[&!") &&
		(len(words) > 2 || !isKey(words[0]))
}

func spaces(indent string, tab int) string {
	var out []byte
	for _, r := range indent {
		switch r {
		case '-':
			return string(out) + "- "
		case '\t':
			out = append(out, strings.Repeat(" ", tab-len(out)%tab)...)
		case '\u3000':
			out = append(out, "  "...)
		default:
			out = append(out, ' ')
		}
	}
	return string(out)
}

func equal(a, b *Value) bool {
	if a.Form != b.Form || a.Text != b.Text || len(a.Items) != len(b.Items) {
		return false
	}
	for i := range a.Items {
		if !equal(a.Items[i], b.Items[i]) || a.Form == Map && a.Keys[i].Text != b.Keys[i].Text {
			return false
		}
	}
	return true
}
