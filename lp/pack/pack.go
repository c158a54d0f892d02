// Package pack is the msgpack form of the types of package lp, for the wire and for
// checkpoints. What it reads may be damaged or hostile.
package pack

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// maxDepth is how deeply arrays and maps may nest.
const maxDepth = 256

// Compact encodes structs as arrays, which only the same version of their types can read.
func Compact(v any) ([]byte, error) { return encode(v, true) }

// Named encodes structs with the names of their fields, so that fields can be added later.
func Named(v any) ([]byte, error) { return encode(v, false) }

func encode(v any, arrays bool) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := msgpack.GetEncoder()
	defer msgpack.PutEncoder(encoder)
	encoder.Reset(&buffer)
	encoder.UseArrayEncodedStructs(arrays)
	encoder.UseCompactInts(true)
	err := encoder.Encode(v)
	return buffer.Bytes(), err
}

// Decode reads either form into v.
func Decode(data []byte, v any) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("unreadable: %v", r)
		}
	}()
	if err := check(data); err != nil {
		return err
	}
	return msgpack.Unmarshal(data, v)
}

// check makes sure that data is one item, and has all that its lengths promise. The
// decoder would allocate for any length, and recurse to any depth.
func check(data []byte) error {
	reader, decoder := bytes.NewReader(data), msgpack.GetDecoder()
	defer msgpack.PutDecoder(decoder)
	decoder.Reset(reader)
	for left := []int{1}; len(left) > 0; {
		if left[len(left)-1] == 0 {
			left = left[:len(left)-1]
			continue
		}
		left[len(left)-1]--
		items, err := skipHead(decoder, reader)
		switch {
		case err != nil:
			return err
		case items > reader.Len():
			return io.ErrUnexpectedEOF
		case items > 0 && len(left) > maxDepth:
			return fmt.Errorf("it nests more than %d deep", maxDepth)
		case items > 0:
			left = append(left, items)
		}
	}
	if reader.Len() > 0 {
		return errors.New("more follows its end")
	}
	return nil
}

// skipHead passes over a scalar, or over the start of an array or a map and returns its items.
func skipHead(decoder *msgpack.Decoder, reader *bytes.Reader) (items int, err error) {
	switch code, err := decoder.PeekCode(); {
	case err != nil:
		return 0, err
	case msgpcode.IsFixedArray(code) || code == msgpcode.Array16 || code == msgpcode.Array32:
		return decoder.DecodeArrayLen()
	case msgpcode.IsFixedMap(code) || code == msgpcode.Map16 || code == msgpcode.Map32:
		pairs, err := decoder.DecodeMapLen()
		return 2 * pairs, err
	case msgpcode.IsExt(code):
		return 0, errors.New("it has an extension type")
	case msgpcode.IsString(code) || msgpcode.IsBin(code):
		length, err := decoder.DecodeBytesLen()
		if err != nil || length > reader.Len() {
			return 0, io.ErrUnexpectedEOF
		}
		_, err = reader.Seek(int64(length), io.SeekCurrent)
		return 0, err
	}
	return 0, decoder.Skip()
}
