package policy

import (
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

// A point is to take under 1 s, and a recommendation under 5 s.
func BenchmarkStudy(b *testing.B) {
	for name, flags := range map[string]string{
		"point":          "gap=60s",
		"sweep":          "gap=10s..600s:20s",
		"recommendation": "transient-rate=1/200h retire-rate=1/10y within=2min",
		"bursts":         "risk=1e-6 burst-share=1% burst-errors=6 burst-gap=1.6s",
		"everything":     "transient-rate=1/200h retire-rate=1/10y within=10min burst-share=5% burst-errors=4 restart-failure=5%",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				studytest.Result(b, Study(), flags)
			}
		})
	}
}
