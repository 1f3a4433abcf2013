package linefile

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	generated = flag.Int("networks", 60, "how many networks are generated")

	offeredCommand = regexp.MustCompile(`(?m)^  (?:for (\d+) m over )?.*: evcsim check (.*)$`)
	offeredTracks  = regexp.MustCompile(`by (.*); the quickest is taken, and --via`)
)

// offerRunner runs the commands that are offered for one file, as a user would.
type offerRunner struct {
	*testing.T
	data    []byte
	seen    map[string]bool
	offered int
}

func (f *offerRunner) run(command string) (Reading, error) {
	choices, path := choicesOf(command)
	file, part, _ := strings.Cut(path, "#")
	return parse(file, part, f.data, choices)
}

// follow runs a command and, to some depth, every command that it offers. Each must give a line or ask again.
func (f *offerRunner) follow(command string, depth int) {
	reading, err := f.run(command)
	for _, offer := range offeredCommand.FindAllStringSubmatch(fmt.Sprint(err), -1) {
		if f.seen[offer[2]] {
			continue
		}
		f.seen[offer[2]] = true
		next := f.mustWork(command, offer[2])
		if metres, _ := strconv.ParseFloat(offer[1], 64); metres > 0 && next.Line != nil && math.Abs(float64(next.Line.Length())-metres) > 1 {
			f.Errorf("%s was offered for %v m, and gives %s", offer[2], metres, outline(next.Line))
		}
		if depth > 0 {
			f.follow(offer[2], depth-1)
		}
	}
	if tracks := offeredTracks.FindStringSubmatch(strings.Join(reading.Warnings, "\n")); tracks != nil {
		for track := range strings.SplitSeq(strings.ReplaceAll(tracks[1], `"`, ""), ", ") {
			f.mustWork(command, command+" --via "+track)
		}
	}
}

func (f *offerRunner) mustWork(first, offered string) Reading {
	f.offered++
	reading, err := f.run(offered)
	if err != nil && !offeredCommand.MatchString(err.Error()) {
		f.Fatalf("%s\noffers %s\nwhich gives %v\nfor %.3000s", first, offered, err, f.data)
	}
	return reading
}

func followAll(t *testing.T, text, flags string) (offered int) {
	f := offerRunner{T: t, data: []byte(text), seen: map[string]bool{}}
	if !strings.HasPrefix(flags, "#") {
		flags = " " + flags
	}
	f.follow("line"+flags, 2)
	return f.offered
}

func TestEveryOfferForTheTestFilesWorks(t *testing.T) {
	offered := 0
	for _, c := range slices.Concat(tables, doubtfulTables, networks, switches, routes, profiles) {
		offered += followAll(t, c.text, c.flags)
	}
	files, _ := filepath.Glob("testdata/kinds/*")
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		offered += followAll(t, string(text), "")
	}
	if offered < 100 {
		t.Errorf("only %d offers were followed", offered)
	}
}

// Every generated network is valid, so a refusal must offer a command, and every such command must work.
func TestEveryOfferForAGeneratedNetworkWorks(t *testing.T) {
	for seed := range uint64(*generated) {
		random := rand.New(rand.NewPCG(seed, 29))
		text := []func(*rand.Rand) string{anyRailML2, anyRailML3}[seed%2](random)
		for _, flags := range []string{"", "--from t0", "--from t0@begin --to t2@end", "--from t1@150 --to t0@250 --via t2"} {
			f := offerRunner{T: t, data: []byte(text), seen: map[string]bool{}}
			f.mustWork(fmt.Sprint("seed ", seed), "line "+flags)
			f.follow("line "+flags, 1)
		}
	}
}

// anyRailML2 has branches and loops, limits that begin late or hold in one direction only, and profiles.
func anyRailML2(random *rand.Rand) string {
	count := 3 + random.IntN(4)
	items, ends := make([][]string, count), make([][2]string, count)
	for i := range count {
		for side := range 2 {
			if i > 0 && random.IntN(3) > side {
				parent, id := random.IntN(i), fmt.Sprintf("s%d_%d", i, side)
				ends[i][side] = id
				items[parent] = append(items[parent], fmt.Sprintf("%s %d %s t%d%d 40",
					[]string{"outgoing", "incoming"}[random.IntN(2)], 100*random.IntN(11), id, i, side))
			}
		}
		for range random.IntN(4) {
			items[i] = append(items[i], fmt.Sprintf("%s %d %d %s", []string{"up", "down", "both"}[random.IntN(3)],
				250*random.IntN(5), 40+20*random.IntN(5), []string{"", "", "x", "y"}[random.IntN(4)]))
		}
	}
	var tracks []string
	for i := range count {
		tracks = append(tracks, track2(fmt.Sprint("t", i), 1000, ends[i][0], ends[i][1], items[i]...))
	}
	return railML2(tracks...)
}

// anyRailML3 has tracks that are joined at random, rings among them, and limits on parts of them or none.
func anyRailML3(random *rand.Rand) string {
	count := 3 + random.IntN(4)
	var topology, speeds strings.Builder
	for i := range count {
		fmt.Fprintf(&topology, `<netElements><netElement id="t%d" length="%d"/></netElements>`, i, 600+100*random.IntN(9))
		for range min(i, random.IntN(3)) {
			topology.WriteString(relation3(fmt.Sprint("t", random.IntN(i)), random.IntN(2), fmt.Sprint("t", i), random.IntN(2),
				[]string{"Both", "Both", "AB"}[random.IntN(3)]))
		}
		if random.IntN(3) > 0 {
			speeds.WriteString(speed3(80, located3([]string{"both", "normal", "reverse"}[random.IntN(3)],
				fmt.Sprintf(`t%d posBegin="%d"`, i, 200*random.IntN(2)))))
		}
	}
	return railML3(topology.String(), speeds.String())
}
