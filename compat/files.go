package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// pictureMarks are what each kind of picture holds near its start.
var pictureMarks = map[string]string{".svg": "<svg", ".png": "\x89PNG", ".pdf": "%PDF"}

// anyPicture stands for a picture in a record.
const anyPicture = "a picture\n"

// readAsText gives what is promised of a file, as text. Of a picture that is only its kind.
func readAsText(name string) ([]byte, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	extension := filepath.Ext(name)
	if mark, isPicture := pictureMarks[extension]; isPicture {
		if !bytes.Contains(data, []byte(mark)) {
			return nil, fmt.Errorf("this is no %s picture", extension)
		}
		return []byte(anyPicture), nil
	}
	switch extension {
	case ".gz":
		unzipped, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(unzipped)
	case ".parquet":
		return parquetAsTSV(data)
	}
	return data, nil
}

// parquetAsTSV heads each column with its name and its type, as in mz:DOUBLE.
func parquetAsTSV(data []byte) ([]byte, error) {
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var headings []string
	for _, field := range file.Schema().Fields() {
		headings = append(headings, field.Name()+":"+field.Type().Kind().String())
	}
	text := fmt.Appendln(nil, strings.Join(headings, "\t"))

	rows := make([]parquet.Row, file.NumRows())
	reader := parquet.NewReader(file)
	defer reader.Close()
	count, err := reader.ReadRows(rows)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, row := range rows[:count] {
		cells := make([]string, len(row))
		for i, value := range row {
			cells[i] = value.String()
			if value.Kind() == parquet.Double {
				cells[i] = fmt.Sprint(value.Double()) // String gives only the digits of a float32
			}
		}
		text = fmt.Appendln(text, strings.Join(cells, "\t"))
	}
	return text, nil
}
