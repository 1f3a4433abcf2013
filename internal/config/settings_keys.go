package config

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/link/sfda"
)

// Section is one table of the settings file. The top table has no name.
type Section struct {
	Name     string
	Settings []Setting
}

// Sections binds every key to its field of s. Reading, printing and docs/configuration.md all come
// from here. The ranges of most values are the units' own, and Validate applies them.
func (s *Settings) Sections() []Section {
	return []Section{
		{"", []Setting{Drivers.setting(s, "driver", "Who acknowledges requests and drives the train")}},
		{"dmi", s.dmiSettings()},
		{"restart", s.RestartSettings()},
		{"link", s.linkSettings()},
		{"evc", s.evcSettings()},
		{"train", s.trainSettings()},
	}
}

func (s *Settings) dmiSettings() []Setting {
	return []Setting{
		duration("cycle", &s.DMI.Cycle, "The period of the executive."),
		duration("watchdog", &s.DMI.Watchdog, "The longest time between the ends of two cycles."),
		duration("sweep", &s.DMI.Sweep, "The periodic tests cover all RAM and all ROM within this time."),
		whole("dial_kmh", &s.DMI.Dial, "Where the dial ends: 140, 180, 250 or 400."),
		addresses("evc", &s.Call, "Where the DMI calls the EVC: network A, then B."),
	}
}

// RestartSettings binds the keys of [restart].
func (s *Settings) RestartSettings() []Setting {
	rules := &s.DMI.Rules
	return []Setting{
		Policies.setting(s, "policy", "The restart policy"),
		whole("failed_max", &rules.FailedRestartsMax, "Every policy: Safe after this many failed restarts in a row."),
		duration("time_max", &rules.RestartTimeMax, "Every policy: the longest time from Suspect to Normal. Left at 2s, it grows with duration and delay."),
		duration("duration", &rules.RestartDuration, "Every policy: the time from an error to Normal, for a restart that succeeds. 0s for four cycles."),
		duration("delay", &rules.RestartDelay, "Every policy: a pause before each attempt to restart. It is added to duration."),
		Bind("delay_factor", &rules.RestartDelayFactor, asDelayFactor, tomlfile.SpellFloat,
			"Every policy: each failed attempt in a row multiplies that pause by this factor."),
		whole("count_restarts", &rules.CountRestarts, "count: the restarts allowed in a row."),
		duration("count_forgive_after", &rules.CountForgiveAfter, "count: this long in Normal without an error forgives them."),
		number("alpha_decay", &rules.AlphaDecay, "alpha-count: the factor for each second in Normal without an error."),
		number("alpha_threshold", &rules.AlphaThreshold, "alpha-count: Safe at this score. An error adds 1."),
		whole("penalty_memory", &rules.PenaltyMemory, "penalty-reward: the cost of an error found by march or integrity."),
		whole("penalty_other", &rules.PenaltyOther, "penalty-reward: the cost of any other error."),
		whole("penalty_threshold", &rules.PenaltyThreshold, "penalty-reward: Safe at this penalty."),
		duration("reward_after", &rules.RewardAfter, "penalty-reward: this long in Normal without an error clears it."),
		whole("window_restarts", &rules.WindowRestarts, "window: the restarts allowed within the window, at most 64."),
		duration("window", &rules.Window, "window: its length, counted as time in Normal."),
	}
}

func (s *Settings) linkSettings() []Setting {
	return []Setting{
		Networks.setting(s, "network", "Only an open network is encrypted and authenticated"),
		Transports.setting(s, "transport", "What carries the frames"),
		node("evc_node", &s.Link.Nodes.EVC, "The EVC's node identifier. Give each train its own three."),
		node("dmi_node", &s.Link.Nodes.DMI, "The main DMI's."),
		node("spare_node", &s.Link.Nodes.Spare, "The spare's."),
		Bind("max_age", &s.Link.MaxAge, tomlfile.AsDuration(0, time.Hour), tomlfile.SpellDuration, "The oldest usable message (MAXD)."),
		duration("min_delay", &s.Link.MinDelay, "No frame crosses faster than this (MND). 0s is always safe."),
		Bind("ppm", &s.Link.PPM, tomlfile.AsInt(0, sfda.MaxPPM), tomlfile.SpellPlain, "The tolerance of each end's clock, in parts per million."),
		boolean("fixed_estimate", &s.Link.FixedEstimate, "Never re-estimate the peer's clock, so that drift closes the link in time."),
		boolean("near_wrap", &s.Link.NearWrap, "Start the link's counters just below their wrap, as a test."),
	}
}

func (s *Settings) evcSettings() []Setting {
	c := &s.EVC
	return []Setting{
		duration("cycle", &s.EVCCycle, "The period of the EVC."),
		addresses("listen", &s.Listen, "Where the EVC listens: network A, then B."),
		Bind("line", &s.Line, tomlfile.AsText, tomlfile.SpellText, "The file of the line, relative to this file. Empty for the built-in line."),
		texts("columns", &s.Choices.Columns, asColumn, "In its tables, what --column says: each HEADING=MEANING."),
		Bind("from", &s.Choices.From, tomlfile.AsText, tomlfile.SpellText, "In its network, the station or track where the route begins."),
		Bind("to", &s.Choices.To, tomlfile.AsText, tomlfile.SpellText, "Where that route ends."),
		texts("via", &s.Choices.Via, tomlfile.AsText, "What it passes, in order."),
		Bind("default_speed_kmh", &s.Choices.DefaultSpeed, asDefaultSpeed, tomlfile.SpellFloat,
			"The limit wherever that file has none. With 0, such a file is refused."),
		Protocols.setting(s, "protocol", "Only under the cyclic protocol does the DMI send its status"),
		boolean("cold", &c.Cold, "Begin with the start of mission."),
		boolean("target_in_csm", &c.TargetInCSM, "The national value that shows the next target early, in place of the time to indication."),
		duration("dmi_timeout", &c.DMITimeout, "The emergency brake follows this long without a good status."),
		duration("outage_max", &c.OutageMax,
			"It also follows more than this in all without a picture. 0s stands for 20s, or dmi_timeout if longer."),
		duration("outage_window", &c.OutageWindow,
			"The time within which that is added up. 0s stands for 60s, or three times the limit if longer."),
		duration("ack_timeout", &c.AckTimeout, "The emergency brake follows this long without an acknowledgement."),
		duration("ack_interval", &c.AckInterval, "The mean time between random requests. 0s for none."),
		duration("first_request", &c.FirstRequest, "When the first of them comes. 0s leaves it to chance."),
		boolean("near_wrap", &c.NearWrap, "Start the numbers in the EVC's messages just below their wrap, as a test."),
		duration("switch_time", &c.SwitchTime, "The time to connect the spare DMI."),
		duration("boot_time", &c.BootTime, "The time that the spare then needs. At least the link's max_age."),
		duration("dwell", &c.Dwell, "How long the train stands at a stop."),
		Bind("clock", &c.Clock, asClock, spellClock, "The time of day at the start."),
		number("start_position_m", &c.StartPosition, "Where on the line the run begins."),
		number("start_speed_kmh", &c.StartSpeed, "The speed there. A rolling train does not wait for its DMI."),
	}
}

func (s *Settings) trainSettings() []Setting {
	t := &s.EVC.Train
	return []Setting{
		trainFile(),
		number("length_m", &t.Length, "The train's length, in whole metres."),
		number("max_speed_kmh", &t.MaxSpeed, "Its maximum speed, a multiple of 5."),
		Bind("brake_percent", &t.BrakePercent, tomlfile.AsInt(etcs.MinBrakes, etcs.MaxBrakes), tomlfile.SpellPlain,
			"Its brake percentage. Both brakes scale if the driver enters another."),
		number("mass_t", &t.Mass, "Its mass."),
		number("power_kw", &t.Power, "Its power at the wheels."),
		number("acceleration", &t.Acceleration, "In m/s2, from a standstill on the level."),
		brake("emergency_brake", &t.EmergencyBrake, "One to seven steps, slowest first: [up to km/h, deceleration in m/s2]."),
		brake("service_brake", &t.ServiceBrake, "The same for the service brake."),
		number("kdry", &t.Kdry, "The share of the emergency brake that can be relied on, on dry rails."),
		number("kwet", &t.Kwet, "The share of that which is left on wet rails."),
		duration("emergency_build_up", &t.EmergencyBuildUp, "The emergency brake's reaction time and half its rise time."),
		duration("service_build_up", &t.ServiceBuildUp, "The same for the service brake."),
		duration("traction_cut_off", &t.TractionCutOff, "The time to cut the traction."),
		boolean("cut_off_at_warning", &t.CutOffAtWarning, "The EVC cuts the traction at the warning limit, before it brakes."),
	}
}
