// Command evc is the least that shows a speed on cabwatch's dmi. It supervises nothing.
//
//	go run . -key DIR/link.key   # for dmi --state-dir DIR
//	go run .                     # for dmi --network closed
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/link/pvsnet"
)

const cycle = 200 * time.Millisecond

func main() {
	address := flag.String("listen", "127.0.0.1:17101,127.0.0.1:17102", "the addresses on networks A and B")
	keyFile := flag.String("key", "", "the DMI's link.key; without it the network is closed")
	flag.Parse()

	config := link.Config{
		Local: 1, Peers: []link.Peer{{ID: 2}}, Closed: *keyFile == "", Cycle: cycle, PayloadVersion: uint8(etcs.Newest),
	}
	if !config.Closed {
		config.Key = readKey(*keyFile)
	}
	listener, err := pvsnet.Listen(context.Background(), "udp", *address, config)
	for err == nil {
		var conn *pvsnet.Conn
		if conn, err = listener.AcceptConn(context.Background()); err == nil {
			log.Println("the DMI has gone:", serve(conn))
		}
	}
	log.Fatal(err)
}

func readKey(path string) (key []byte) {
	text, err := os.ReadFile(path)
	if err == nil {
		_, err = fmt.Sscanf(string(text), "cabwatch-link-key 1\nkey %x", &key)
	}
	if err != nil {
		log.Fatalf("cannot read a key from %s: %v", path, err)
	}
	return key
}

// serve sends an Order each cycle, and says when the DMI's Answer changes its mind.
func serve(conn *pvsnet.Conn) error {
	defer func() { _ = conn.Close() }()
	order := etcs.Order{InCharge: true, Info: etcs.CyclicInfo{
		Mode: etcs.FS, Monitoring: etcs.CSM, Speed: 87 * etcs.KmH, Permitted: 100 * etcs.KmH,
		Intervention: 105 * etcs.KmH,
		Planning:     etcs.Planning{Ceiling: 100 * etcs.KmH, Authority: 4000},
		Mission: etcs.Mission{
			Valid:  1<<etcs.EnterDriverID | 1<<etcs.EnterLevel | 1<<etcs.EnterTrainData | 1<<etcs.EnterRunningNumber,
			Driver: etcs.DriverID{'1'}, Level: etcs.Level2, RunningNumber: 1,
			Train: etcs.TrainData{Length: 150, Brakes: 135, MaxSpeed: 160 * etcs.KmH},
		},
	}}
	var answer etcs.Answer
	for good := false; ; time.Sleep(cycle) {
		order.Number++
		if _, err := conn.Write(order.AppendAs(nil, etcs.Version(conn.PayloadVersion()))); err != nil {
			return err
		}
		ctx, stop := context.WithTimeout(context.Background(), time.Millisecond)
		message, err := conn.Receive(ctx)
		stop()
		if err == nil && answer.Decode(message.Payload) == nil && answer.Status.Good() != good {
			good = !good
			log.Println("the driver sees the picture:", good)
		}
	}
}
