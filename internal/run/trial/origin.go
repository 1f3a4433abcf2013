package trial

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
)

// Origin says where a stored run came from. A run is a function of its plan and of the program, so
// another version may strike another bit, or end another way. Either field may be empty.
type Origin struct {
	Version string
	Digest  string // of the result; it tells two builds apart that bear one name
}

// Digest sums up what struck and what came of it. Fields that are added to Result must stay out.
func (r *Result) Digest() string {
	text := fmt.Sprint(r.Workload, r.Fault, r.Outcome, r.Mechanism, r.Latency, r.Restarts, r.Simulated)
	for _, l := range r.Landings {
		text += fmt.Sprint(l.At, l.Checkpoint, l.Detail)
	}
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(text)))
}

// Flags gives the origin as flags of a replay, each after a space.
func (o Origin) Flags() (flags string) {
	if o.Version != "" {
		flags += " --made-by " + ShellWord(o.Version)
	}
	if o.Digest != "" {
		flags += " --digest " + ShellWord(o.Digest)
	}
	return flags
}

// Confirms reports whether the result that a version got from a replay is known to be the stored one.
func (o Origin) Confirms(version string, replayed *Result) bool {
	if o.Digest != "" {
		return o.Digest == replayed.Digest()
	}
	return o.Version == version && !Vague(version)
}

// Vague reports whether many builds may bear a version's name.
func Vague(version string) bool { return version == "devel" || strings.HasSuffix(version, "dirty") }

// Caveat tells the user of a replay why it may not be the stored run. It is empty if there is no reason.
func (o Origin) Caveat(version string, replayed *Result) string {
	differs := o.Digest != "" && !o.Confirms(version, replayed)
	switch {
	case o.Version == "" && o.Digest == "":
		return fmt.Sprintf("this command names no version, like those that version 93604dd stored, and this is %s: the run and its outcome "+
			"may differ from the campaign's. The results file names the version that shows it", version)
	case o.Version != "" && o.Version != version:
		caveat := fmt.Sprintf("version %s made this run, and this is %s: the run and its outcome may differ", o.Version, version)
		if differs {
			caveat += ", and here the run does"
		}
		return caveat + fmt.Sprintf(". The dmi of version %s shows it as it was", o.Version)
	case differs:
		return fmt.Sprintf("this run differs from the campaign's, so its outcome may differ too: another build than this version %s made it, or a flag was changed. "+
			"The dmi that was built with that campaign's assess shows it as it was", version)
	case !o.Confirms(version, replayed):
		return fmt.Sprintf("version %s made this run, and many builds bear that name: the run and its outcome may differ. "+
			"The run's own command in the results file can tell", version)
	}
	return ""
}

var plainWord = regexp.MustCompile(`^[\pL\pN_.,:=+/@%-]+$`)

// ShellWord quotes a word of a printed command, unless a shell would leave it alone.
func ShellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
