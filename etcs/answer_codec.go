package etcs

// Append adds the answer's encoding to dst.
func (a *Answer) Append(dst []byte) []byte {
	dst = append(dst, version, answerType, byte(a.Status.Mode), flag(a.Status.Live))
	dst = put32(put32(dst, a.Status.Shown), a.Reply.ID)
	e := &a.Entry
	dst = append(put32(dst, e.Number), byte(e.Kind))
	return putData(dst, e.Driver, e.Level, e.Train, e.RunningNumber)
}

// Decode overwrites the whole answer with the one in b, or with zeros if it returns an error.
func (a *Answer) Decode(b []byte) error {
	r := open(b, answerType)
	a.Status = DmiStatus{Mode: DMIMode(r.u8()), Live: r.flag(), Shown: r.u32()}
	a.Reply.ID = r.u32()
	e := &a.Entry
	e.Number, e.Kind = r.u32(), EntryKind(r.u8())
	e.Driver, e.Level, e.Train, e.RunningNumber = r.data()
	if r.close() != nil {
		*a = Answer{}
	}
	return r.err
}
