package result

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// Params gives swept keys their values, each anything that JSON can hold.
type Params map[string]any

// Text is a key's value as a CSV cell holds it: text as it is, the rest as JSON.
func (p Params) Text(key string) string {
	switch v := p[key].(type) {
	case nil:
		return ""
	case string:
		return v
	}
	var text strings.Builder
	enc := json.NewEncoder(&text)
	enc.SetEscapeHTML(false)
	if enc.Encode(p[key]) != nil {
		return fmt.Sprint(p[key])
	}
	return strings.TrimSpace(text.String())
}

// ID is the same for two Params exactly when they agree on the keys.
func (p Params) ID(keys []string) string {
	var id []byte
	for _, key := range keys {
		id = strconv.AppendQuote(id, p.Text(key))
	}
	return string(id)
}

// Only returns the values of some keys.
func (p Params) Only(keys []string) Params {
	some := make(Params, len(keys))
	for _, key := range keys {
		some[key] = p[key]
	}
	return some
}
