package table

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestWriteAlignsAnyScript(t *testing.T) {
	var out strings.Builder
	Write(&out, 1, [][]string{{"router", "hits"}, {"北京", "7"}, {"e\u0301", "10"}, {"\x1b[2J\n", "1"}})
	want := "router     hits\n北京          7\ne\u0301            10\n\\x1b[2J\\n     1\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestCut(t *testing.T) {
	if got := Cut("a-very-long-name-17", 10); got != "a-very…-17" {
		t.Errorf("got %q", got)
	}
	rapid.Check(t, func(t *rapid.T) {
		text, cells := rapid.String().Draw(t, "text"), rapid.IntRange(2, 30).Draw(t, "cells")
		if got := Cut(text, cells); Width(got) > cells || strings.ContainsAny(got, "\x00\x1b\r\n\u009b\u202e") {
			t.Fatalf("got %q", got)
		}
	})
}
