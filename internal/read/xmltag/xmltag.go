// Package xmltag streams the tags of an XML document, for files that run to gigabytes.
//
// It is several times as fast as encoding/xml because it does less: it copies nothing,
// reads an attribute only when asked, and checks neither characters nor nesting. Its
// callers know which end tags they need.
package xmltag

import (
	"bufio"
	"bytes"
	"html"
	"io"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// maxToken bounds a tag with the text before it: an uncompressed array of 25 million points fits.
const maxToken = 1 << 28

// A Scanner's results are valid until its next Scan.
type Scanner struct {
	Name    []byte // without a namespace's prefix
	IsStart bool
	IsEnd   bool   // an empty element's tag is both
	Text    []byte // what stands between the last tag and this one, without comments and escapes

	attributes []byte
	written    []byte // the text before the last token
	tokens     *bufio.Scanner
}

// NewScanner starts on a text in UTF-8, whatever it declares.
func NewScanner(r io.Reader) *Scanner {
	const startSize = 1 << 20 // few arrays are longer
	tokens := bufio.NewScanner(filler{r})
	tokens.Buffer(make([]byte, startSize), maxToken)
	s := &Scanner{tokens: tokens}
	tokens.Split(s.split)
	return s
}

// A filler reads until the buffer is full. An unfinished token is searched again after each
// read, which with short reads would take quadratic time. A full buffer doubles instead.
type filler struct{ io.Reader }

func (f filler) Read(buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = f.Reader.Read(buffer[n:])
		n += more
	}
	return n, err
}

var errLongText = fault.New("file-too-large", "an element is longer than the limit of %d MB", maxToken>>20)

// Scan moves to the next tag of an element. At the end it returns io.EOF.
func (s *Scanner) Scan() error {
	var earlier []byte // the text up to the last comment or CDATA section
	for s.tokens.Scan() {
		tag := s.tokens.Bytes()
		if s.Text = s.written; bytes.IndexByte(s.Text, '&') >= 0 {
			s.Text = []byte(html.UnescapeString(string(s.Text)))
		}
		if len(tag) == 0 || tag[0] == '?' || tag[0] == '!' {
			earlier = append(earlier, s.Text...)
			if literal, isCDATA := bytes.CutPrefix(tag, []byte("![CDATA[")); isCDATA {
				earlier = append(earlier, bytes.TrimSuffix(literal, []byte("]]"))...)
			}
			if len(earlier) > maxToken {
				return errLongText
			}
			continue
		}
		if earlier != nil {
			s.Text = append(earlier, s.Text...)
		}
		var isEmpty bool
		tag, s.IsEnd = bytes.CutPrefix(tag, []byte("/"))
		tag, isEmpty = bytes.CutSuffix(tag, []byte("/"))
		s.IsStart = !s.IsEnd
		s.IsEnd = s.IsEnd || isEmpty
		end := 0
		for end < len(tag) && tag[end] > ' ' {
			end++
		}
		s.Name, s.attributes = tag[bytes.IndexByte(tag[:end], ':')+1:end], tag[end:]
		return nil
	}
	if err := s.tokens.Err(); err == bufio.ErrTooLong {
		return errLongText
	} else if err != nil {
		return err
	}
	return io.EOF
}

var errOpenTag = fault.New("damaged-file", "it ends within a tag")

// split returns what is within the next pair of angle brackets.
func (s *Scanner) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	start := bytes.IndexByte(data, '<')
	if start < 0 {
		return 0, nil, nil
	}
	length := tagLength(data[start:])
	if length < 0 && atEOF {
		return 0, nil, errOpenTag
	}
	if length < 0 {
		return 0, nil, nil
	}
	s.written = data[:start]
	return start + length, data[start+1 : start+length-1], nil
}

// tagLength measures the tag that starts a text, or is -1 if its end is not there.
func tagLength(text []byte) int {
	upTo := func(opener, closer string) int {
		if i := bytes.Index(text[len(opener):], []byte(closer)); i >= 0 {
			return len(opener) + i + len(closer)
		}
		return -1
	}
	switch {
	case bytes.HasPrefix(text, []byte("<!--")):
		return upTo("<!--", "-->")
	case bytes.HasPrefix(text, []byte("<![")):
		return upTo("<![", "]]>")
	case bytes.HasPrefix(text, []byte("<?")):
		return upTo("<?", "?>")
	}
	for i := 1; i < len(text); i++ {
		switch c := text[i]; c {
		case '>':
			return i + 1
		case '"', '\'':
			quoted := bytes.IndexByte(text[i+1:], c)
			if quoted < 0 {
				return -1
			}
			i += quoted + 1
		}
	}
	return -1
}

// Is reports whether the tag has a name.
func (s *Scanner) Is(name string) bool { return string(s.Name) == name }

// Attributes yields the tag's names and values. A value is as it is written.
func (s *Scanner) Attributes(yield func(name, value []byte) bool) {
	for rest := s.attributes; ; {
		equals := bytes.IndexByte(rest, '=')
		if equals < 0 {
			return
		}
		name, value := rest[:equals], bytes.TrimSpace(rest[equals+1:])
		if len(value) == 0 {
			return
		}
		quote := value[0]
		value, rest = value[1:], nil
		if end := bytes.IndexByte(value, quote); end >= 0 {
			value, rest = value[:end], value[end+1:]
		}
		if !yield(bytes.TrimSpace(name), value) {
			return
		}
	}
}

// Attribute returns a value with its entities replaced, or "".
func (s *Scanner) Attribute(name string) string {
	for written, value := range s.Attributes {
		if string(written) == name {
			return Unescape(value)
		}
	}
	return ""
}

// Unescape replaces the entities and character references in an attribute's value.
func Unescape(value []byte) string { return html.UnescapeString(string(value)) }
