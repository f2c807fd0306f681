package xmltag

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"
)

// FuzzScan holds the scanner to encoding/xml, on the documents that a converter could write.
func FuzzScan(f *testing.F) {
	f.Add(`<?xml version="1.0"?><!-- <no/> --><a:run id = 'x>"y'><p name="a &amp; b" v=""/>text<![CDATA[<no>]]><b` + "\n" + `k="1">AAAA</b ></a:run>`)
	f.Add("<!--><--><A>")
	f.Fuzz(func(t *testing.T, text string) {
		s := NewScanner(strings.NewReader(text))
		isComparable := !strings.Contains(strings.NewReplacer("<!--", "", "<![CDATA[", "").Replace(text), "<!")
		for d := xml.NewDecoder(strings.NewReader(text)); isComparable; {
			token, err := d.RawToken()
			if err != nil {
				break
			}
			if start, isStart := token.(xml.StartElement); isStart {
				checkNextStart(t, s, start)
			}
		}
		for s.Scan() == nil { // whatever is left must not panic
			s.Attribute("id")
		}
	})
}

func checkNextStart(t *testing.T, s *Scanner, want xml.StartElement) {
	for {
		if err := s.Scan(); err != nil {
			t.Fatalf("%v before %v", err, want)
		}
		if s.IsStart {
			break
		}
	}
	if !strings.Contains(want.Name.Local, ":") && !s.Is(want.Name.Local) {
		t.Fatalf("%s, not %v", s.Name, want)
	}
	if len(want.Attr) == 0 || want.Attr[0].Name.Space != "" || strings.ContainsAny(string(s.attributes), "#\r") {
		return
	}
	if first := want.Attr[0]; s.Attribute(first.Name.Local) != first.Value {
		t.Fatalf("%q, not %v", s.Attribute(first.Name.Local), first)
	}
}

func TestTextAndEnds(t *testing.T) {
	s := NewScanner(strings.NewReader("<a>some text</a><b x='1"))
	if s.Scan() != nil || !s.IsStart || s.IsEnd || s.Scan() != nil || s.IsStart || !s.IsEnd || string(s.Text) != "some text" {
		t.Errorf("%+v", s)
	}
	if err := s.Scan(); err == nil || err == io.EOF {
		t.Errorf("an open tag gives %v", err)
	}
}
