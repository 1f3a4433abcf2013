package main

const seeksAgain = "the key stream is set up again at the place where it is"

var parts = []part{
	{folder: "flow"},
	{folder: "dmi/modes", files: []string{"ledger.go", "machine.go"}, harmless: map[string]string{
		"Ledger.Reward: clean >= time.Second → true": "less than a second counts as none, and changes nothing",
	}},
	{folder: monitor, harmless: map[string]string{
		"Monitor.Supervise: alarm != nil → true": "without an alarm the policy has decided, and the mode is no longer Suspect",
	}},
	{folder: checks, files: []string{"compare.go", "devices.go", "guarded.go", "ram.go", "rom.go", "routine.go", "alarm.go"},
		swaps: []patch{{checks, "RAMTester.Full", "marchCMinus", "marchX"}}},
	{folder: sai, files: []string{"accept.go"}, harmless: map[string]string{
		"Session.credible: s.config.Coded → true": "the codes of a closed network are zero, and zero advances to zero",
	}},
	{folder: "link/internal/sl", files: []string{"frame.go", "machine.go"}},
	{folder: "link/internal/apl", files: []string{"apl.go"}, harmless: map[string]string{
		"Guard.crypt: g.stream == nil → true": seeksAgain, "Guard.crypt: position != g.position → true": seeksAgain,
	}},
	{folder: "link/sfda", harmless: map[string]string{
		"Estimator.Refine: remote < e.Clock(trip.Asked) → remote <= e.Clock(trip.Asked)": "an equal bound is replaced by itself",
	}},
	{folder: watch},
	{folder: "internal/guard", files: []string{
		"guard.go", "answer.go", "inputs.go", "meaning.go", "presses.go", "request.go", "indications.go", "texts.go",
	}, harmless: harmlessInGuard},
}

var harmlessInGuard = map[string]string{
	"page.button: len(shown) > 1 → len(shown) >= 1": "a key alone leaves an empty label, which no button has",
	"field.number: n > 1<<32 → n >= 1<<32":          "no field holds such a number",
	"field.number: choice >= 0 → true":              "the number for no choice fits no field",
	"text.name: to < from → to <= from":             "the name is empty either way",
}
