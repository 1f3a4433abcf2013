package faultinject

func wireFaults() (faults []Fault) {
	for _, f := range WireFaults() {
		faults = append(faults, Fault{Name: f.Name, Does: f.Does, CaughtBy: f.Expect, OnWire: true})
	}
	return faults
}
