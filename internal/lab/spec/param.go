package spec

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/node"
)

var paramTypes = map[node.Kind]reflect.Type{
	node.Number: reflect.TypeFor[Number](), node.Integer: reflect.TypeFor[count](), node.Seconds: reflect.TypeFor[duration](),
	node.Text: reflect.TypeFor[Text](), node.Choice: reflect.TypeFor[keyword](), node.Flag: reflect.TypeFor[truth](),
	node.List: reflect.TypeFor[[]Text](), node.File: reflect.TypeFor[Text](),
}

func (s *Choice) decodeParam(d *decoder, v *syntax.Value, p node.Param) {
	switch f := paramField(p); p.Kind {
	case node.Integer:
		s.Params[p.Name] = float64(decodeInto[count](d, v, f).Value)
	case node.Seconds:
		s.Params[p.Name] = decodeInto[duration](d, v, f).Value.Seconds()
	case node.Text:
		if v.Form == syntax.Scalar && v.Quoted && v.Text == "" {
			s.Params.SetTexts(p.Name, "")
		} else {
			s.Params.SetTexts(p.Name, decodeInto[Text](d, v, f).Value)
		}
	case node.Choice:
		s.Params.SetTexts(p.Name, decodeInto[keyword](d, v, f).Value)
	case node.Flag:
		if s.Params[p.Name] = 0; decodeInto[truth](d, v, f).Value {
			s.Params[p.Name] = 1
		}
	case node.List:
		var items []string
		for _, item := range decodeInto[[]Text](d, v, f) {
			items = append(items, item.Value)
		}
		s.Params.SetTexts(p.Name, items...)
	case node.File:
		if s.Files == nil {
			s.Files = map[string]Text{}
		}
		s.Files[p.Name] = decodeInto[Text](d, v, f)
	default:
		s.Params[p.Name] = decodeInto[Number](d, v, f).Value
	}
}

func paramField(p node.Param) *field {
	f := &field{key: p.Name, doc: p.Doc, def: DefaultText(p), oneOf: strings.Fields(p.Choices)}
	if p.Kind == node.List {
		f.def = "" // the schema would show it as one text
	}
	// A bound too wide for the parameter's type bounds nothing.
	widest, isNumber := map[node.Kind]float64{node.Number: math.MaxFloat64, node.Integer: 1 << 53, node.Seconds: 9e9}[p.Kind]
	if isNumber && p.Min > -widest {
		f.min = NumberText(p, p.Min)
	}
	if isNumber && p.Max < widest {
		f.max = NumberText(p, p.Max)
	}
	return f
}

// DefaultText is a parameter's default as a lab would write it, or "" if it has none.
func DefaultText(p node.Param) string {
	switch {
	case p.Kind == node.Flag:
		return strconv.FormatBool(p.Default != 0)
	case p.Kind > node.Seconds:
		return p.Text
	}
	return NumberText(p, p.Default)
}

// NumberText is a number in a parameter's unit.
func NumberText(p node.Param, v float64) string {
	if p.Kind == node.Seconds {
		return unit.FormatDuration(time.Duration(math.Round(v * float64(time.Second))))
	}
	return unit.FormatNumber(v)
}
