package spec

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// key is a dotted path into a lab, such as catalogs.0.popularity.alpha.
type key struct {
	at    *syntax.Value // where it was typed
	steps []step
}

type step struct {
	name  string // as the lab's types spell it
	field *field // the nearest on the way
	typ   reflect.Type
}

func (k key) String() string {
	names := make([]string, len(k.steps))
	for i, s := range k.steps {
		names[i] = s.name
	}
	return strings.Join(names, ".")
}

func (k key) last() step { return k.steps[len(k.steps)-1] }

func (k key) parent() key { return key{steps: k.steps[:len(k.steps)-1]} }

// names reports whether the key is the name or kind inside a scheme's map.
func (k key) names() bool { return len(k.steps) > 1 && k.last().chooses(k.parent().last().typ) }

// scheme is the key of the scheme that setting this key chooses, if any.
func (k key) scheme() string {
	switch {
	case k.names():
		return k.parent().String()
	case bare(k.last().typ) == schemeType:
		return k.String()
	}
	return ""
}

// subject is all that setting the key may replace: for a scheme's name, its parameters too.
func (k key) subject() string {
	if k.names() && !families[k.last().field.role].alike {
		return k.parent().String()
	}
	return k.String()
}

// chooses reports whether the step, taken from a parent of type t, names a scheme.
func (s step) chooses(t reflect.Type) bool {
	return bare(t) == schemeType && s.name == families[s.field.role].chooser
}

// unchecked stands for whatever lies inside a branch, which the branch checks when it is decoded.
type unchecked struct{}

func (*unchecked) open(v *syntax.Value, name string, _ *field) *syntax.Value {
	if _, err := strconv.Atoi(name); err == nil {
		return AsList(v)
	}
	if v.Form != syntax.Map {
		return v.NewMap()
	}
	return v
}

// branch is a leaf that keys may reach into.
type branch interface {
	// open gives v as the map or list that holds name.
	open(v *syntax.Value, name string, f *field) *syntax.Value
}

var indexes = strings.NewReplacer("[", ".", "]", "")

// parseKey checks a path against the lab's types.
func parseKey(at *syntax.Value, f *syntax.Findings) (key, bool) {
	k := key{at: at}
	last := step{typ: fileType}
	for rest := indexes.Replace(strings.TrimSpace(at.Text)); ; {
		name, after, more := strings.Cut(rest, ".")
		t := bare(last.typ)
		parent := k.String()
		if parent == "" {
			parent = "a lab"
		}
		_, opens := reflect.New(t).Interface().(branch)
		switch {
		case t == reflect.TypeFor[rateMap]():
			last, more = step{rest, last.field, reflect.TypeFor[Number]()}, false // a name may hold dots
		case opens:
			last = step{strings.ToLower(name), last.field, reflect.TypeFor[unchecked]()}
		case t == reflect.TypeFor[sweepSpec]():
			f.Refuse(at, "a swept key cannot be reached through sweep", "write --sweep key=a,b")
			return k, false
		case isLeaf(t):
			f.Refuse(at, fmt.Sprintf("%s is a single value, with no key %s beneath it", parent, syntax.Quote(name)), "set "+parent+" itself")
			return k, false
		case t.Kind() == reflect.Slice:
			i, err := strconv.Atoi(name)
			if err != nil || i < 0 {
				f.Refuse(at, fmt.Sprintf("%s is a list, and %s is no index", parent, syntax.Quote(name)), "count its entries from 0, as in "+parent+".0")
				return k, false
			}
			last = step{strconv.Itoa(i), last.field, t.Elem()}
		default:
			field := findField(t, name)
			if field == nil {
				f.Unknown(at, fmt.Sprintf("%s has no key %s", parent, syntax.Quote(name)), name, keysOf(t))
				return k, false
			}
			last = step{field.key, field, field.typ}
		}
		if k.steps, rest = append(k.steps, last), after; !more {
			return k, true
		}
		if len(k.steps) == syntax.MaxNesting {
			f.Refuse(at, "the key "+syntax.Quote(at.Text)+" has too many parts", "no key of a lab needs that")
			return k, false
		}
	}
}

// set returns the lab with the key at a new value.
func (k key) set(root, to *syntax.Value, f *syntax.Findings) *syntax.Value {
	return k.setFrom(0, root, fileType, false, to, f)
}

func (k key) setFrom(depth int, v *syntax.Value, t reflect.Type, inherits bool, to *syntax.Value, f *syntax.Findings) *syntax.Value {
	if depth == len(k.steps) {
		return to
	}
	s := k.steps[depth]
	given := v
	b, opens := reflect.New(t).Interface().(branch)
	if opens {
		v = b.open(v, s.name, s.field)
	} else if t.Kind() == reflect.Slice {
		v = AsList(v)
	} else if v = asMap(v, t); v == nil {
		return given // which the decoder refuses
	}
	if v.Form == syntax.List {
		return k.setItem(depth, v, inherits, to, f)
	}
	i := v.Index(s.name)
	if t == reflect.TypeFor[rateMap]() {
		i = slices.IndexFunc(v.Keys, func(name *syntax.Value) bool { return name.Text == s.name })
	}
	var child *syntax.Value
	if i >= 0 && !v.Items[i].Blank() && (!v.Items[i].Empty() || isLeaf(bare(s.typ))) {
		child = v.Items[i]
	} else if !inherits && !opens {
		child = s.field.defaultAt(v)
	}
	if child == nil {
		child = k.at.NewScalar("")
	}
	next := k.setFrom(depth+1, child, bare(s.typ), inherits || s.field.inherits, to, f)
	if s.chooses(t) {
		return rechoose(v, next, s.field)
	}
	v = v.WithAt(i, k.at.NewScalar(s.name), next)
	if !opens {
		for _, other := range fieldsOf(t) { // the newcomer displaces what it cannot stand beside
			if other.rival == s.name || other.key == s.field.rival {
				v = v.Without(other.key)
			}
		}
	}
	return v
}

func (k key) setItem(depth int, v *syntax.Value, inherits bool, to *syntax.Value, f *syntax.Findings) *syntax.Value {
	s := k.steps[depth]
	i, err := strconv.Atoi(s.name)
	// A mistyped index must not add a catalog, which needs no key to be valid.
	adds := depth+1 == len(k.steps) || s.typ != reflect.TypeFor[Catalog]() || k.steps[depth+1].name == "prefix"
	if err != nil || i < 0 || i > len(v.Items) || i == len(v.Items) && !adds {
		list := key{steps: k.steps[:depth]}.String()
		f.Refuse(k.at, fmt.Sprintf("%s has no entry %s: it holds %d, counted from 0", list, syntax.Shorten(s.name), len(v.Items)),
			fmt.Sprintf("name one that it has, or add one by setting %s.%d as a whole", list, len(v.Items)))
		return v
	}
	items := slices.Clone(v.Items)
	if i == len(items) {
		items = append(items, k.at.NewScalar(""))
	}
	items[i] = k.setFrom(depth+1, items[i], s.typ, inherits, to, f)
	return v.NewList(items...)
}

// assignment is a key and its new value.
type assignment struct {
	key key
	to  *syntax.Value
}

// noteLost warns when a bare name takes the place of the same scheme with parameters of its own.
func (a assignment) noteLost(root *syntax.Value, f *syntax.Findings) {
	last := a.key.last()
	if bare(last.typ) != schemeType || a.to.Form != syntax.Scalar {
		return
	}
	was := root
	for _, s := range a.key.steps {
		was = was.Get(s.name)
	}
	fam := families[last.field.role]
	if name := was.Get(fam.chooser); name == nil || !syntax.SameWord(name.Text, a.to.Text) {
		return
	}
	read := func(v *syntax.Value) Choice {
		return decodeInto[Choice](&decoder{Findings: &syntax.Findings{}}, v, last.field)
	}
	if old := read(was); old.Weights != nil || !maps.Equal(old.Params, read(a.to).Params) {
		f.Note("%s: %s alone runs with its defaults, not as the lab's %s; write that in its place, or use the key %s.%s",
			a.key, a.to.Text, syntax.Flow(was), a.key, fam.chooser)
	}
}

// rank orders keys so that none undoes one before it.
func (k key) rank() int {
	if k.names() {
		return 2*len(k.steps) - 1
	}
	return 2 * len(k.steps)
}
