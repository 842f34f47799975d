package tracefile

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/ulikunitz/xz"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// read gives the format, and each request as name:size@seconds from the first.
func read(t testing.TB, content string, opts Options) (summary string, f *File, err error) {
	opts.IsRouter = func(name string) bool { return name == "r2" }
	if f, err = Open(testenv.File(t, "t", content), opts); err != nil {
		return "", nil, err
	}
	defer f.Close()
	var (
		rows  []string
		first time.Duration
	)
	err = f.Each(func(r *Row) error {
		if rows == nil {
			first = r.At
		}
		for range min(r.Count, 5) {
			rows = append(rows, fmt.Sprintf("%s:%d@%v", cmp.Or(r.Name, strconv.FormatUint(r.ID, 10)), r.Size, (r.At-first).Seconds()))
		}
		if len(rows) > 10_000 {
			return &problem.Error{Cause: "enough"}
		}
		return nil
	})
	return f.Format + " " + strings.Join(rows, " "), f, err
}

const (
	getA = `10.0.0.1 - - [01/Feb/2020:10:00:00 +0100] "GET /a HTTP/1.1" 200 70` + "\n"
	getB = `10.0.0.2 - bob [01/Feb/2020:09:00:02 +0000] "GET /b?q=\" x HTTP/1.1" 304 - "-" "agent \"x\" 200 1"` + "\n"
	post = `10.0.0.2 - - [01/Feb/2020:10:00:03 +0100] "POST /c HTTP/1.1" 200 9` + "\n"
)

func encode(fields ...any) string {
	var b bytes.Buffer
	for _, field := range fields {
		_ = binary.Write(&b, binary.LittleEndian, field) // all are numbers
	}
	return b.String()
}

var oracle = encode(uint32(100), uint64(7), uint32(512), int64(3), uint32(101), uint64(8), uint32(0), int64(-1), uint32(102), uint64(7), uint32(512), int64(math.MaxInt64))

var formats = map[string]string{
	getA + getB + post:                              `common /a:70@0 /b?q=\" x:0@2`,
	"site:443 " + getA:                              "common /a:70@0",
	strings.Replace(getA, " HTTP/1.1", "", 1):       "common /a:70@0",
	getA + "cut off\n" + getA + "\xff\xfe\n" + getA: "common /a:70@0 /a:70@0 /a:70@0",
	"1600000000.5 12 10.0.0.1 TCP_MISS/200 900 GET http://e/a - DIRECT/x text/html\n1600000001.0 1 10.0.0.1 TCP_TUNNEL/200 5 CONNECT e:443 - - -": "squid http://e/a:900@0",
	"5 10 300\n6 11 40\n8 10 300":                             "webcachesim 10:300@0 11:40@1 10:300@3",
	"5 10 300 1 2\n6 11 40 0 2\n8 10 300 1 2":                 "webcachesim 10:300@0 11:40@1 10:300@3",
	"5,k,300\n6,j,40\n8,k,300":                                "table k:300@0 j:40@1 k:300@3",
	"5 r2 300\n6 r2 40":                                       "table 300:0@0 40:0@1",
	"4\n*\n5\n4":                                              "lirs 4:0@0 5:0@0 4:0@0",
	"900 2 0 0\n17 1 0 1\n900 1 0 2":                          "arc 900:0@0 901:0@0 17:0@0 900:0@0",
	"0,k,1,1,50,3,get,0\n1,j,1,60,3,add,30\n2,j,1,0,4,gets,0": "twitter k,1:50@0 j:0@2",
	"relative_unix\thashed_path_query\timage_type\tresponse_size\ttime_firstbyte\n0\t-5\tpng\t80\t0.01\n2\t6\tjpeg\t90\t0.2": "wikimedia -5:80@0 6:90@2",
	"key,op,size,op_count,key_size\n11,GET,40,2,9\n12,SET,5,1,9\n13,GET_LEASE,0,1,9":                                         "meta 11:40@0 11:40@0 13:0@0",
	"# made on Monday\n# time (ms), op [0:write, 1:read], object id, size (KiB)\n0,1,a,2\n5,0,a,2\n500,1,b,1":                "table a:2048@0 b:1024@0.5",
	"# the time and name of requests\n0 x\n1 y":                                                                              "table x:0@0 y:0@1",
	"time key bytes op ttl\n0 a 5 get 1\n1 a 5 delete 1\n2 b 6 get 1":                                                        "table a:5@0 b:6@2",
	"time,op,size,lbn\n7,28,512,40\n8,2a,512,41\n9,88,512,42":                                                                "table 40:512@0 42:512@2",
	"time,film,size\n0,a,1.5kB\n1,b,-":                                                                                       "table a:1500@0 b:0@1",
	"time,name\n23:59:59,a\n00:00:01,b":                                                                                      "table a:0@0 b:0@2",
	"name;size\na;1.500\nb;20":                                                                                               "table a:1500@0 b:20@0",
	"name;size\na;150.000\nb;20.000":                                                                                         "table a:150@0 b:20@0",
	"```csv\nclip_id,\nc1,\n```":                                                                                             "list c1,:0@0",
	"clipId\nc1\nc2":                                                                                                         "list c1:0@0 c2:0@0",
	"a film\nthe other film\na film":                                                                                         "list a film:0@0 the other film:0@0 a film:0@0",
	oracle:                                                                                                                   "oracleGeneral 7:512@0 7:512@2",
	encode(uint32(1), uint32(512), uint32(1), uint16(0x28), uint16(256), uint64(40), uint64(1e6), uint32(2), uint32(512), uint32(1), uint16(0x2a), uint16(256), uint64(41), uint64(2e6)): "vscsi 40:512@0",
	encode(uint16(8), uint16(512), uint32(1), uint32(4096), uint32(1), uint64(40), uint64(1e6), uint64(9)):                                                                               "vscsi 40:4096@0",
}

func TestFormats(t *testing.T) {
	for content, want := range formats {
		if got, _, err := read(t, content, Options{}); got != want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestChosenColumns(t *testing.T) {
	for _, c := range []struct{ content, columns, want string }{
		{"userId,movieId,rating,timestamp\n1,31,2.5,1400000000\n1,52,3,1400000004", "name=movieId", "table 31:0@0 52:0@4"},
		{"l 0x10 2\ns 0x18 1\nl 0x10 5", "name=2 op=1", "table 0x10:0@0 0x10:0@0"},
		{"foo;bar\nx;y\nx;z", "name=Bar", "table y:0@0 z:0@0"},
		{"5 r2 300\n6 r2 40", "time=1 name=2 size=3", "table r2:300@0 r2:40@1"},
		{"5 10 300\n6 11 40\n8 10 300", "size=none", "webcachesim 10:0@0 11:0@1 10:0@3"},
		{"7 REST.PUT.OBJECT k 5\n8 REST.GET.OBJECT j 6 0 5", "time=1 op=2 name=3 size=4", "table j:6@0"},
		{getA, "name=host", "common 10.0.0.1:70@0"},
	} {
		opts := Options{Columns: map[string]string{}}
		for setting := range strings.FieldsSeq(c.columns) {
			role, column, _ := strings.Cut(setting, "=")
			opts.Columns[role] = column
		}
		if got, _, err := read(t, c.content, opts); got != c.want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", c.content, got, err, c.want)
		}
	}
}

func TestSpreadKeepsThreeColumnsAndWarns(t *testing.T) {
	got, f, err := read(t, "5 10 300\n6 11 40\n8 10 300", Options{Consumers: "spread"})
	if err != nil || got != "table 300:0@0 40:0@1 300:0@3" || !strings.Contains(fmt.Sprint(f.Doubts), "looks like a size") {
		t.Errorf("%q, %v, %+v", got, err, f)
	}
}

func TestRefusals(t *testing.T) {
	for content, says := range map[string]string{
		"userId,movieId,rating,timestamp\n1,31,2.5,1400000000":                    "{name: movieId}",
		"l 0x10 2\ns 0x18 1\nl 0x10 5":                                            "(1)  (2)   (3)\n  l    0x10  2",
		"1 31 3 1400000900\n1 52 4 1400000100\n2 31 3 1400000500":                 "no header says",
		"1 7 20\n2 7 31\n3 7 42":                                                  "no header says",
		"1::20::5::978300760\n2::20::3::978300761":                                "no header says",
		"1 100\n2 300\n3 50\n4 9\n5 7\n6 8\n1 100":                                "no header says",
		"<?xml version=\"1.0\"?>\n<Error/>":                                       "XML document",
		"0 k GET\n1 j SET":                                                        "no header says",
		"id,time,film,user_rating\n1,0,a,3\n2,1,b,3\n3,2,a,3\n4,3,a,3":            "numbers the rows",
		"Jan 1 host app: served page a to someone\nJan 1 host app: served page b": "no header says",
		`{"t": 1, "url": "a"}` + "\n" + `{"t": 2, "url": "b"}`:                    "no header says",
		getA + getA + "x\n" + getA + "y\nz\n" + getA:                              ":3: 3 of 7 lines",
		"version https://git-lfs.github.com/spec/v1\noid x\n":                     "Git LFS pointer",
		"<!DOCTYPE html>\n<title>404</title>":                                     "HTML page",
		oracle[:60]:                                                               "cut off",
		"\x00\x01\x02binary\x00\x00\x03":                                          "not a text file",
		"name,size\na,1\nb,2\nc,big":                                              `:4: the size "big"`,
		"PAR1\x15\x00 and no more":                                                "damaged or cut off",
	} {
		if got, _, err := read(t, content, Options{}); !problem.Is(err) || !strings.Contains(err.Error(), says) {
			t.Errorf("%q gives %q, %v; want %q", content, got, err, says)
		}
	}
}

func TestPackedWholeOrRefused(t *testing.T) {
	text := strings.Repeat(getA+getB, 3)
	want, _, _ := read(t, text, Options{})
	for name, pack := range map[string]func(io.Writer) (io.WriteCloser, error){
		"gzip":  func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
		"zstd":  func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
		"xz":    func(w io.Writer) (io.WriteCloser, error) { return xz.WriterConfig{DictCap: 4096}.NewWriter(w) },
		"bzip2": nil,
	} {
		var packed bytes.Buffer
		if pack == nil {
			cmd := exec.Command(testenv.Tool(t, "bzip2"))
			cmd.Stdin, cmd.Stdout = strings.NewReader(text), &packed
			testenv.Must(t, cmd.Run())
		} else {
			w, err := pack(&packed)
			testenv.Must(t, err)
			_, err = io.WriteString(w, text)
			testenv.Must(t, errors.Join(err, w.Close()))
		}
		if got, _, err := read(t, packed.String(), Options{}); got != want || err != nil {
			t.Errorf("%s gives %q, %v", name, got, err)
		}
		for cut := 10; cut < packed.Len(); cut++ {
			if _, _, err := read(t, packed.String()[:cut], Options{}); !problem.Is(err) || !strings.Contains(err.Error(), "cut off") {
				t.Errorf("%s cut at %d of %d: %v", name, cut, packed.Len(), err)
			}
		}
	}
}

func parquetFile(t testing.TB) string {
	type request struct {
		Timestamp time.Time `parquet:"timestamp,timestamp(millisecond)"`
		ID        int64     `parquet:"obj_id"`
		Size      *float64  `parquet:"obj_size,optional"`
		Tags      []string  `parquet:"tags,list"`
	}
	var file bytes.Buffer
	start := time.Unix(1600000000, 0)
	testenv.Must(t, parquet.Write(&file, []request{{start, 5, new(3e6), []string{"a", "b"}}, {start.Add(250 * time.Millisecond), 6, nil, nil}}, parquet.Compression(&parquet.Snappy)))
	return file.String()
}

func TestParquet(t *testing.T) {
	if got, _, err := read(t, parquetFile(t), Options{}); got != "parquet 5:3000000@0 6:0@0.25" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}

func TestLinesAcrossBlocks(t *testing.T) {
	var want []string
	for i := range 300 {
		want = append(want, strings.Repeat("x", i*i*i%(5*maxLine)*(i%7/6)+i))
	}
	source := lines{text: strings.NewReader(strings.Join(want, "\n"))}
	for i, text := range want {
		if l, ok := source.next(); !ok || l.number != i+1 || l.tooLong != (len(text) >= maxLine) || !l.tooLong && l.text != text {
			t.Fatalf("line %d of %d bytes came as %d, of %d", i+1, len(text), l.number, len(l.text))
		}
	}
	if _, ok := source.next(); ok {
		t.Error("there is a line too many")
	}
}

func FuzzRead(f *testing.F) {
	for content := range formats {
		f.Add(content, uint8(0), "")
	}
	f.Add(parquetFile(f), uint8(0), "2")
	f.Fuzz(func(t *testing.T, content string, format uint8, name string) {
		var opts Options
		if all := strings.Fields("table list common squid webcachesim lirs arc twitter meta oracleGeneral vscsi parquet"); 0 < format && int(format) <= len(all) {
			opts.Format = all[format-1]
		}
		if name != "" {
			opts.Columns = map[string]string{"name": name}
		}
		Recognise(testenv.File(t, "t", content), func(string) bool { return false })
		if _, _, err := read(t, content, opts); err != nil && !problem.Is(err) {
			t.Fatal(err)
		}
	})
}
