package trace

import "encoding/binary"

// texts holds the names in order of their numbers, outside memory.
type texts struct {
	spool
	len   int
	marks []int64 // where every textsPerMark'th begins
}

const textsPerMark = 32

func (t *texts) add(text string) {
	if t.len%textsPerMark == 0 {
		t.marks = append(t.marks, t.size())
	}
	t.len++
	t.pending = append(binary.AppendUvarint(t.pending, uint64(len(text))), text...)
	t.spill()
}

// scan calls f for each name from a mark on, until it returns false.
func (t *texts) scan(mark, buffer int, f func(number int, text []byte) bool) error {
	w := t.window(t.marks[mark], t.size(), buffer)
	for i := mark * textsPerMark; w.need(binary.MaxVarintLen64); i++ {
		var length uint64
		length, w.data = number(w.data)
		if w.need(int(length)); w.err != nil || !f(i, w.data[:length]) {
			break
		}
		w.data = w.data[length:]
	}
	return w.err
}

// at returns "" if the name cannot be read.
func (t *texts) at(wanted int) (found string) {
	_ = t.scan(wanted/textsPerMark, 1024, func(number int, text []byte) bool {
		if number == wanted {
			found = string(text)
		}
		return number < wanted
	})
	return found
}
