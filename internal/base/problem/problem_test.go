package problem

import (
	"errors"
	"fmt"
	"testing"
)

func TestSuggest(t *testing.T) {
	known := []string{"lce", "probcache"}
	for word, want := range map[string]string{
		"Probcahce": `did you mean "probcache"? (known: lce, probcache)`,
		"zzzzz":     "known: lce, probcache",
	} {
		if got := Suggest(word, known); got != want {
			t.Errorf("%s: %s", word, got)
		}
	}
}

func TestIsSeesThroughWrapping(t *testing.T) {
	err := fmt.Errorf("loading: %w", errors.Join(errors.New("other"), &Error{"a.yaml", 3, "bad", "mend it"}))
	if !Is(err) || Is(errors.New("other")) || err.Error() != "loading: other\na.yaml:3: bad; mend it" {
		t.Error(err)
	}
}
