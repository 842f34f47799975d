package report

import (
	"slices"
	"strconv"
	"strings"
)

func distinct[T comparable](items []T) (each []T) {
	seen := map[T]bool{}
	for _, item := range items {
		if !seen[item] {
			seen[item], each = true, append(each, item)
		}
	}
	return each
}

// listed joins words as a sentence does: "a, b and c".
func listed(words []string, last string) string {
	if n := len(words) - 1; n > 0 {
		return strings.Join(words[:n], ", ") + " " + last + " " + words[n]
	}
	return strings.Join(words, "")
}

// values lists a few numbers, and gives the range of more.
func values(numbers []float64) string {
	var words []string
	for _, v := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 4, 64), 64)
		if v >= 1000 {
			words = append(words, grouped(int64(v+0.5)))
		} else {
			words = append(words, strconv.FormatFloat(rounded, 'f', -1, 64))
		}
	}
	if words = slices.Compact(words); len(words) > 5 {
		return words[0] + " to " + words[len(words)-1]
	}
	return listed(words, "or")
}

func valuesOf[T any](items []T, of func(T) float64) string {
	numbers := make([]float64, len(items))
	for i, item := range items {
		numbers[i] = of(item)
	}
	return values(numbers)
}
