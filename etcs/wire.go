package etcs

// A message opens with the version of the encoding and its type. Its fields follow in a fixed order,
// numbers big-endian. A list or a text gives its length in one byte, then only the elements in use.
const (
	orderType  = 'O'
	answerType = 'A'
)

// The longest encodings in version 1.
const (
	MaxOrderBytes  = 891
	MaxAnswerBytes = 46
)

// The longest encodings in version 2.
const (
	MaxOrderBytesV2  = 1501
	MaxAnswerBytesV2 = 86
)

// Append adds the order's encoding in version 1 to dst.
func (o *Order) Append(dst []byte) []byte { return o.AppendAs(dst, Version1) }

// AppendAs adds the order's encoding in a version to dst, or in the newest if that one is newer still.
// Restrict says what becomes of the order in version 1.
func (o *Order) AppendAs(dst []byte, v Version) []byte {
	v = min(max(v, Version1), Newest)
	c := coder{data: append(dst, byte(v), orderType)}
	if v == Version1 {
		restricted := *o
		restricted.Restrict(Version1)
		c.orderV1(&restricted)
	} else {
		c.orderV1(o)
		c.orderV2(o)
	}
	return c.data
}

// Decode overwrites the whole order with the one in b, of either version, or with zeros if it returns
// an error. The error is ErrVersion or ErrMalformed, and ExplainOrder gives the details.
func (o *Order) Decode(b []byte) error {
	err := o.decode(b).err()
	if err != nil {
		*o = Order{}
	}
	return err
}

func (o *Order) decode(b []byte) failure {
	*o = Order{}
	c := startReading(b, orderType)
	c.orderV1(o)
	if VersionOf(b) == Version2 {
		c.orderV2(o)
	}
	return c.finishReading(o.fieldNeedingVersion2())
}

// Append adds the answer's encoding in version 1 to dst.
func (a *Answer) Append(dst []byte) []byte { return a.AppendAs(dst, Version1) }

// AppendAs adds the answer's encoding in a version to dst, or in the newest if that one is newer still.
// Restrict says what becomes of the answer in version 1.
func (a *Answer) AppendAs(dst []byte, v Version) []byte {
	v = min(max(v, Version1), Newest)
	restricted := *a
	restricted.Restrict(v)
	c := coder{data: append(dst, byte(v), answerType)}
	c.answerV1(&restricted)
	if v == Version2 {
		c.answerV2(&restricted)
	}
	return c.data
}

// Decode overwrites the whole answer with the one in b, of either version, or with zeros if it returns
// an error. The error is ErrVersion or ErrMalformed, and ExplainAnswer gives the details.
func (a *Answer) Decode(b []byte) error {
	err := a.decode(b).err()
	if err != nil {
		*a = Answer{}
	}
	return err
}

func (a *Answer) decode(b []byte) failure {
	*a = Answer{}
	c := startReading(b, answerType)
	c.answerV1(a)
	if VersionOf(b) == Version2 {
		c.answerV2(a)
	}
	return c.finishReading(a.fieldNeedingVersion2())
}

// startReading reads and checks the two bytes that open a message.
func startReading(message []byte, wantedType byte) coder {
	c := coder{reading: true, data: message}
	var version Version
	code8(&c, "the version", &version)
	if version < Version1 || version > Newest {
		c.fail(failure{kind: unknownVersion})
	}
	var messageType byte
	code8(&c, "the type", &messageType)
	if messageType != wantedType {
		c.fail(failure{kind: wrongType, offset: 1, limit: wantedType})
	}
	return c
}

// finishReading checks that no bytes are left, and that a message of version 1 holds no value of
// version 2. The argument names the field with such a value, or is empty.
func (c *coder) finishReading(fieldNeedingVersion2 string) failure {
	if c.read < len(c.data) {
		c.fail(failure{kind: trailingBytes, offset: c.read})
	}
	if fieldNeedingVersion2 != "" && VersionOf(c.data) == Version1 {
		c.fail(failure{kind: needsVersion2, offset: c.read, field: fieldNeedingVersion2})
	}
	return c.failure
}
