package pack

import (
	"errors"
	"reflect"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"

	"github.com/gamapar/gamapar/lp"
)

// A nil, a bool, an int, a float and a text are msgpack's own. Any other lp.Value is the
// array [kind, text, int, items...]. Checkpoints keep this form, so it never changes.
const head = 3

func init() {
	msgpack.Register(lp.Value{},
		func(e *msgpack.Encoder, v reflect.Value) error { return encodeValue(e, v.Interface().(lp.Value)) },
		func(d *msgpack.Decoder, v reflect.Value) error {
			return decodeValue(d, v.Addr().Interface().(*lp.Value))
		})
}

func encodeValue(e *msgpack.Encoder, v lp.Value) error {
	switch v.Kind {
	case lp.KindNil:
		return e.EncodeNil()
	case lp.KindBool:
		return e.EncodeBool(v.Int != 0)
	case lp.KindInt:
		return e.EncodeInt(v.Int)
	case lp.KindFloat:
		return e.EncodeFloat64(v.Float)
	case lp.KindText:
		return e.EncodeString(v.Text)
	default:
	}
	err := errors.Join(e.EncodeArrayLen(head+len(v.Items)), e.EncodeUint(uint64(v.Kind)), e.EncodeString(v.Text), e.EncodeInt(v.Int))
	for i := 0; i < len(v.Items) && err == nil; i++ {
		err = encodeValue(e, v.Items[i])
	}
	return err
}

func decodeValue(d *msgpack.Decoder, v *lp.Value) error {
	*v = lp.Value{}
	code, err := d.PeekCode()
	switch {
	case err != nil:
	case code == msgpcode.Nil:
		err = d.DecodeNil()
	case code == msgpcode.True || code == msgpcode.False:
		*v, err = lp.Bool(code == msgpcode.True), d.Skip()
	case code == msgpcode.Double:
		v.Kind = lp.KindFloat
		v.Float, err = d.DecodeFloat64()
	case msgpcode.IsString(code):
		v.Kind = lp.KindText
		v.Text, err = d.DecodeString()
	case msgpcode.IsFixedArray(code) || code == msgpcode.Array16 || code == msgpcode.Array32:
		err = decodeCompound(d, v)
	default:
		v.Kind = lp.KindInt
		v.Int, err = d.DecodeInt64()
	}
	return err
}

func decodeCompound(d *msgpack.Decoder, v *lp.Value) error {
	length, err := d.DecodeArrayLen()
	kind, kindErr := d.DecodeInt()
	if err != nil || kindErr != nil || length < head || kind < int(lp.KindPoint) || kind > int(lp.KindObject) {
		return errors.New("a value is of no known kind")
	}
	v.Kind = lp.Kind(kind)
	if v.Text, err = d.DecodeString(); err == nil {
		v.Int, err = d.DecodeInt64()
	}
	if length > head {
		v.Items = make([]lp.Value, length-head)
	}
	for i := 0; i < len(v.Items) && err == nil; i++ {
		err = decodeValue(d, &v.Items[i])
	}
	return err
}
