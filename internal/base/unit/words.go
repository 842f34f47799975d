package unit

import (
	"fmt"
	"strconv"
)

// Counted writes "1 link" or "2 links". The number may be written already.
func Counted[N int | string](number N, noun string) string {
	text := fmt.Sprint(number)
	if text != "1" {
		noun += "s"
	}
	return text + " " + noun
}

// Fixed writes a number with that many decimals.
func Fixed(v float64, decimals int) string { return strconv.FormatFloat(v, 'f', decimals, 64) }
