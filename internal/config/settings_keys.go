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
		{"", []Setting{
			Drivers.setting(s, "driver", "Who drives and acknowledges requests, the simulated driver (auto) or you"),
		}},
		{"dmi", s.dmiSettings()},
		{"restart", s.RestartSettings()},
		{"link", s.linkSettings()},
		{"evc", s.evcSettings()},
		{"train", s.trainSettings()},
	}
}

func (s *Settings) dmiSettings() []Setting {
	return []Setting{
		duration("cycle", &s.DMI.Cycle,
			"The time from one cycle of the DMI to the next. It draws one picture in each cycle."),
		duration("watchdog", &s.DMI.Watchdog,
			"The watchdog reports an error if more than this time passes between the ends of two cycles."),
		duration("sweep", &s.DMI.Sweep, "The time in which the periodic tests check all RAM and all ROM once."),
		whole("dial_kmh", &s.DMI.Dial, "The highest speed on the dial: 140, 180, 250 or 400."),
		addresses("evc", &s.Call, "The addresses at which the DMI calls the EVC, on network A and on network B."),
	}
}

// RestartSettings binds the keys of [restart].
func (s *Settings) RestartSettings() []Setting {
	rules := &s.DMI.Rules
	return []Setting{
		Policies.setting(s, "policy",
			"The restart policy, which decides after each error whether to restart or to give up"),
		whole("failed_max", &rules.FailedRestartsMax,
			"With every policy, the DMI goes to Safe (out of service) after this many failed restarts in a row."),
		duration("time_max", &rules.RestartTimeMax,
			"With every policy, the DMI goes to Safe if it needs longer than this from Suspect to Normal. If you "+
				"leave it at 2s, it grows to allow for duration and delay."),
		duration("duration", &rules.RestartDuration,
			"The time that a successful restart takes, from the error to Normal. 0s means four cycles."),
		duration("delay", &rules.RestartDelay, "A pause before each attempt to restart. It is added to duration."),
		Bind("delay_factor", &rules.RestartDelayFactor, asDelayFactor, tomlfile.SpellFloat,
			"Each failed attempt in a row multiplies the delay by this factor."),
		whole("count_restarts", &rules.CountRestarts, "The policy count allows this many restarts in a row."),
		duration("count_forgive_after", &rules.CountForgiveAfter,
			"The policy count forgets its restarts after this time in Normal without an error."),
		number("alpha_decay", &rules.AlphaDecay,
			"The policy alpha-count multiplies its score by this factor for each second in Normal without an error."),
		number("alpha_threshold", &rules.AlphaThreshold,
			"The policy alpha-count goes to Safe at this score. Each error adds 1."),
		whole("penalty_memory", &rules.PenaltyMemory,
			"The policy penalty-reward adds this penalty for an error found by the RAM test (march) or the ROM test "+
				"(integrity)."),
		whole("penalty_other", &rules.PenaltyOther,
			"The policy penalty-reward adds this penalty for any other error."),
		whole("penalty_threshold", &rules.PenaltyThreshold,
			"The policy penalty-reward goes to Safe when the penalties add up to this."),
		duration("reward_after", &rules.RewardAfter,
			"The policy penalty-reward clears the penalties after this time in Normal without an error."),
		whole("window_restarts", &rules.WindowRestarts,
			"The policy window allows this many restarts within its window. The most is 64."),
		duration("window", &rules.Window,
			"The length of the window for the policy window. Only time in Normal counts."),
	}
}

func (s *Settings) linkSettings() []Setting {
	return []Setting{
		Networks.setting(s, "network",
			"The kind of network. Frames are encrypted and authenticated only on an open one"),
		Transports.setting(s, "transport", "The protocol that carries the frames"),
		node("evc_node", &s.Link.Nodes.EVC,
			"The number that identifies the EVC on the link. Give each train its own three numbers."),
		node("dmi_node", &s.Link.Nodes.DMI, "The number that identifies the main DMI on the link."),
		node("spare_node", &s.Link.Nodes.Spare, "The number that identifies the spare DMI on the link."),
		Bind("max_age", &s.Link.MaxAge, tomlfile.AsDuration(0, time.Hour), tomlfile.SpellDuration,
			"The freshness limit (MAXD). A message that may be older than this is not used."),
		duration("min_delay", &s.Link.MinDelay,
			"The least time that a frame needs to cross the network (MND). If you do not know it, leave it at 0s."),
		Bind("ppm", &s.Link.PPM, tomlfile.AsInt(0, sfda.MaxPPM), tomlfile.SpellPlain,
			"How much the clock at each end may run fast or slow, in parts per million."),
		boolean("fixed_estimate", &s.Link.FixedEstimate,
			"If true, the other end's clock is estimated only once for each connection. The allowance for drift "+
				"then grows until it closes the connection."),
		boolean("near_wrap", &s.Link.NearWrap,
			"If true, the link's counters start just before they wrap round to zero. This is for tests."),
	}
}

func (s *Settings) evcSettings() []Setting {
	c := &s.EVC
	return []Setting{
		duration("cycle", &s.EVCCycle,
			"The time from one cycle of the EVC to the next. It sends one message to each DMI in each cycle."),
		addresses("listen", &s.Listen, "The addresses at which the EVC listens, on network A and on network B."),
		Bind("line", &s.Line, tomlfile.AsText, tomlfile.SpellText,
			"The file that describes the line, relative to the settings file. If empty, the built-in line is used."),
		texts("columns", &s.Choices.Columns, asColumn,
			"What the columns of the line's table hold, each written as HEADING=MEANING, as for --column."),
		Bind("from", &s.Choices.From, tomlfile.AsText, tomlfile.SpellText,
			"If the line's file holds a network of tracks, the station or track where the route begins."),
		Bind("to", &s.Choices.To, tomlfile.AsText, tomlfile.SpellText, "The station or track where the route ends."),
		texts("via", &s.Choices.Via, tomlfile.AsText, "The stations or tracks that the route passes, in order."),
		Bind("default_speed_kmh", &s.Choices.DefaultSpeed, asDefaultSpeed, tomlfile.SpellFloat,
			"The speed limit wherever the line's file gives none. With 0, a file that lacks a limit is refused."),
		Protocols.setting(s, "protocol",
			"Whether the DMI reports its status to the EVC. It does so only under the cyclic protocol"),
		boolean("cold", &c.Cold,
			"If true, the run begins with the start of mission, in which the driver enters the data."),
		boolean("target_in_csm", &c.TargetInCSM,
			"If true, the DMI shows the next target already in ceiling speed monitoring, in place of the time to "+
				"indication. This is a national value."),
		duration("dmi_timeout", &c.DMITimeout,
			"The EVC applies the emergency brake if the DMI reports no new picture for this time."),
		duration("outage_max", &c.OutageMax,
			"The EVC applies the emergency brake if the times without a picture add up to more than this within "+
				"outage_window. 0s means 20s, or dmi_timeout if that is longer."),
		duration("outage_window", &c.OutageWindow,
			"The period over which the times without a picture are added up. 0s means 60s, or three times "+
				"outage_max if that is longer."),
		duration("ack_timeout", &c.AckTimeout,
			"The EVC applies the emergency brake if the driver does not acknowledge a request within this time."),
		duration("ack_interval", &c.AckInterval,
			"The mean time between the random requests for an acknowledgement. With 0s there are none."),
		duration("first_request", &c.FirstRequest,
			"The time of the first random request. With 0s that time is random too."),
		boolean("near_wrap", &c.NearWrap,
			"If true, the numbers in the EVC's messages start just before they wrap round to zero. This is for "+
				"tests."),
		duration("switch_time", &c.SwitchTime, "The time that it takes to switch over to the spare DMI."),
		duration("boot_time", &c.BootTime,
			"The time that the spare needs to start after the switch. It must be at least link.max_age."),
		duration("dwell", &c.Dwell, "How long the train stands at each stop."),
		Bind("clock", &c.Clock, asClock, spellClock, "The time of day at which the run begins."),
		number("start_position_m", &c.StartPosition, "The position on the line at which the run begins."),
		number("start_speed_kmh", &c.StartSpeed,
			"The speed at which the run begins. A train that is already moving does not wait for its DMI."),
	}
}

func (s *Settings) trainSettings() []Setting {
	t := &s.EVC.Train
	return []Setting{
		trainFile(),
		number("length_m", &t.Length, "The train's length, in whole metres."),
		number("max_speed_kmh", &t.MaxSpeed, "The train's maximum speed, which must be a multiple of 5."),
		Bind("brake_percent", &t.BrakePercent, tomlfile.AsInt(etcs.MinBrakes, etcs.MaxBrakes), tomlfile.SpellPlain,
			"The train's brake percentage. If the driver enters another, both brakes change in proportion."),
		number("mass_t", &t.Mass, "The train's mass, in tonnes."),
		number("power_kw", &t.Power, "The train's power at the wheels."),
		number("acceleration", &t.Acceleration, "The acceleration from a standstill on level track, in m/s2."),
		brake("emergency_brake", &t.EmergencyBrake,
			"The deceleration of the emergency brake, in one to seven steps with the lowest speed first. Each step "+
				"is [up to this speed in km/h, deceleration in m/s2]."),
		brake("service_brake", &t.ServiceBrake,
			"The deceleration of the service brake, in steps like those of the emergency brake."),
		number("kdry", &t.Kdry,
			"The share of the emergency brake's deceleration that can be relied on when the rails are dry."),
		number("kwet", &t.Kwet, "The share of the deceleration on dry rails that is left when the rails are wet."),
		duration("emergency_build_up", &t.EmergencyBuildUp,
			"The emergency brake's reaction time plus half the time in which its force rises."),
		duration("service_build_up", &t.ServiceBuildUp,
			"The service brake's reaction time plus half the time in which its force rises."),
		duration("traction_cut_off", &t.TractionCutOff, "The time that it takes to cut off the traction."),
		boolean("cut_off_at_warning", &t.CutOffAtWarning,
			"If true, the EVC cuts off the traction at the warning limit, before it brakes."),
	}
}
