// Package orders gives tests a message of the EVC, without an EVC and a link.
package orders

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/link"
)

// Cruising gives the order with this number for a train at 80 km/h, as a closed network delivers it.
func Cruising(number uint32, expires time.Duration) dmi.Message {
	order := etcs.Order{Number: number, InCharge: true, Info: etcs.CyclicInfo{
		Mode: etcs.FS, Monitoring: etcs.CSM,
		Speed: 80 * etcs.KmH, Permitted: 100 * etcs.KmH, Intervention: 106 * etcs.KmH,
		Mission: etcs.Mission{
			Valid: 0x1E, Driver: etcs.DriverID{'7'}, Level: etcs.Level2, RunningNumber: 1,
			Train: etcs.TrainData{Length: 200, Brakes: 135, MaxSpeed: 160 * etcs.KmH},
		},
		Planning: etcs.Planning{Ceiling: 100 * etcs.KmH, Authority: 3000},
	}}
	payload := order.AppendAs(nil, etcs.Newest)
	return dmi.Message{
		Serial: uint64(number), Payload: payload, Sealed: link.Seal(nil, payload, true), Closed: true, Expires: expires,
	}
}
