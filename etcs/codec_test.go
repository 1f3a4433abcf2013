package etcs

import (
	"bytes"
	"encoding/hex"
	"errors"
	"os"
	"strings"
	"testing"
)

// fullOrder has every list full and every field different from zero.
func fullOrder() Order {
	long := NewText(strings.Repeat("Zürich–Öst ", 4))
	o := Order{
		Number: 0xFFFF_FFFE, InCharge: true, Protocol: Acyclic, EntryTaken: 7,
		Request: AckRequest{ID: 9, Kind: AckMode, Mode: OS, Text: long},
		Info: CyclicInfo{
			Clock: 45296, Mode: FS, Monitoring: TSM, Status: WaS, Brake: ServiceBrake, Override: true,
			Speed: 1234, Permitted: 1179, Intervention: 1278, Target: 800, Release: 400,
			TargetDistance: 556, TargetNumber: 3, Position: 1_000_000, Allowed: 0x1FE,
			Mission: Mission{0x1E, DriverID{'a', '7'}, Level2, TrainData{200, 135, 1600}, 4711},
			Planning: Planning{
				Ceiling: 1600, Authority: 9000, Indication: 120, IndicationTarget: 700,
				SpeedChangeCount: MaxSpeedChanges, GradientCount: MaxGradients,
			},
			Messages: Messages{Count: MaxMessages},
		},
	}
	for i := range MaxSpeedChanges {
		o.Info.Planning.SpeedChanges[i] = SpeedChange{Metres(700 + i), Speed(800 + i)}
	}
	for i := range MaxGradients {
		o.Info.Planning.Gradients[i] = Gradient{Metres(100 + i), Permille(i - 30)}
	}
	for i := range MaxMessages {
		o.Info.Messages.List[i] = Message{uint16(9 - i), i%2 == 0, i%3 == 0, Clock(45000 - i), long, 0}
	}
	return o
}

func fullAnswer() Answer {
	return Answer{
		DmiStatus{DMINormal, true, 77}, AckReply{9},
		DriverEntry{8, EnterTrainData, DriverID{'x'}, Level1, TrainData{400, 90, 1200}, 12345678, Values{}},
	}
}

type codec[M any] interface {
	*M
	AppendAs([]byte, Version) []byte
	Decode([]byte) error
}

func checkCodec[M comparable, P codec[M]](t *testing.T, want M, sample string, size int) {
	t.Helper()
	text, err := os.ReadFile(sample)
	if err != nil {
		t.Fatal(err)
	}
	stored, _ := hex.DecodeString(strings.Join(strings.Fields(string(text)), ""))
	if got := P(&want).AppendAs(nil, VersionOf(stored)); !bytes.Equal(got, stored) || len(got) != size {
		t.Fatalf("%d bytes that differ from %s or from the limit of %d:\n%x", len(got), sample, size, got)
	}
	var got M
	if err := P(&got).Decode(stored); err != nil || got != want {
		t.Errorf("decoded %+v, %v", got, err)
	}
	checkRefusals[M, P](t, want, stored)
}

// checkRefusals damages the encoding of a message in the ways that Decode must refuse.
func checkRefusals[M comparable, P codec[M]](t *testing.T, message M, stored []byte) {
	t.Helper()
	var got, zero M
	for n := range stored {
		got = message
		if err := P(&got).Decode(stored[:n]); !errors.Is(err, ErrMalformed) || got != zero {
			t.Fatalf("cut to %d bytes: error %v, message cleared: %t", n, err, got == zero)
		}
	}
	if err := P(&got).Decode(append(stored, 0)); !errors.Is(err, ErrMalformed) {
		t.Errorf("a byte too many: %v", err)
	}
	stored[0] = byte(Newest) + 1
	if err := P(&got).Decode(stored); !errors.Is(err, ErrVersion) {
		t.Errorf("a newer version: %v", err)
	}
}

func TestOrderOfVersion1(t *testing.T) {
	checkCodec(t, fullOrder(), "testdata/order-v1.hex", MaxOrderBytes)
}

func TestAnswerOfVersion1(t *testing.T) {
	checkCodec(t, fullAnswer(), "testdata/answer-v1.hex", MaxAnswerBytes)
}

func TestAMessageThatCannotBeDecodedIsExplained(t *testing.T) {
	order := Order{Request: AckRequest{Text: NewText("a")}}
	v1, v2 := order.Append(nil), order.AppendAs(nil, Version2)
	with := func(offset int, value byte) []byte {
		changed := bytes.Clone(v1)
		changed[offset] = value
		return changed
	}
	for want, message := range map[string][]byte{
		"": v1,
		"an Order of version 2 and length 222 cannot be decoded at offset 222: it ends before Messages.Omitted is complete": v2[:len(v2)-1],
		"length 0 cannot be decoded at offset 0: it ends before the version is complete":                                    nil,
		"version 9 and length 99 cannot be decoded at offset 0: the version must be from 1 to 2":                            with(0, 9),
		"offset 1: the type is 0x41, and must be 0x4F (O)":                                                                  with(1, 'A'),
		"offset 6: this byte of InCharge is 2, and must be at most 1":                                                       with(6, 2),
		"offset 18: this byte of Request.Text is 41, and must be at most 40":                                                with(18, 41),
		"offset 19: Request.Text ends in a zero character; send a text without its padding":                                 with(20, 0),
		"offset 99: the last field ends here, and no byte may follow it":                                                    append(bytes.Clone(v1), 0),
	} {
		if got := ExplainOrder(message); !strings.HasSuffix(got, want) || (got == "") != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDecodeLeavesNothingOfTheOldOrder(t *testing.T) {
	got, want := fullOrderV2(), Order{Info: CyclicInfo{Mode: SB}}
	if err := got.Decode(want.Append(nil)); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestCodecDoesNotAllocate(t *testing.T) {
	order, answer, buffer := fullOrderV2(), fullAnswerV2(), make([]byte, 0, MaxOrderBytesV2)
	allocations := testing.AllocsPerRun(10, func() {
		_ = order.Append(buffer)
		_ = order.Decode(order.AppendAs(buffer, Version2))
		_ = answer.Decode(answer.AppendAs(buffer, Version2))
		_ = answer.Decode(answer.Append(buffer))
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func FuzzWhatDecodesEncodesTheSame(f *testing.F) {
	order, answer := fullOrder(), fullAnswer()
	f.Add(order.Append(nil))
	f.Add(answer.Append(nil))
	order, answer = fullOrderV2(), fullAnswerV2()
	f.Add(order.AppendAs(nil, Version2))
	f.Add(answer.AppendAs(nil, Version2))
	f.Add(new(Order).Append(nil))
	f.Fuzz(func(t *testing.T, b []byte) {
		var order Order
		if order.Decode(b) == nil && !bytes.Equal(order.AppendAs(nil, VersionOf(b)), b) {
			t.Errorf("order %+v has two encodings", order)
		}
		if explained := ExplainOrder(b) != ""; explained != (order.Decode(b) != nil) {
			t.Errorf("Decode and ExplainOrder disagree: %q", ExplainOrder(b))
		}
		var answer Answer
		if answer.Decode(b) == nil && !bytes.Equal(answer.AppendAs(nil, VersionOf(b)), b) {
			t.Errorf("answer %+v has two encodings", answer)
		}
	})
}

func BenchmarkDecodeFullOrder(b *testing.B) {
	order := fullOrder()
	encoded := order.Append(nil)
	for b.Loop() {
		_ = order.Decode(encoded)
	}
}
