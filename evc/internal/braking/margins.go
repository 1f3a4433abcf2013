package braking

// KmH is one kilometre an hour in metres a second.
const KmH = 1 / 3.6

// WarningMargin is dV_warning above a speed limit (A.3.1).
func WarningMargin(limit float64) float64 { return ramp(limit, 110, 140, 4, 5) }

// ServiceMargin is dV_sbi above a speed limit.
func ServiceMargin(limit float64) float64 { return ramp(limit, 110, 210, 5.5, 10) }

// EmergencyMargin is dV_ebi above a speed limit.
func EmergencyMargin(limit float64) float64 { return ramp(limit, 110, 210, 7.5, 15) }

// Inaccuracy is f41: how much the measured speed may be below the true one.
func Inaccuracy(speed float64) float64 { return ramp(speed, 30, 500, 2, 12) }

// ramp rises from low to high as the speed rises between two others. All four are in km/h.
func ramp(speed, from, to, low, high float64) float64 {
	share := min(max((speed/KmH-from)/(to-from), 0), 1)
	return (low + share*(high-low)) * KmH
}
