package table

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// words is the set of the kinds of words in a heading.
type words uint32

const (
	wPosition words = 1 << iota
	wDistance       // less sure than a position
	wFrom
	wTo
	wLength
	wSpeed
	wGradient
	wRise
	wFall
	wPente // a gradient, but a falling one beside a "rampe"
	wUp
	wDown
	wStop
	wCondition
	wArrival    // beside a word for a stop: the stop is at the end of the row
	wDeparture  // likewise, at its start
	wKilometres // implies the unit
	wMiles      // likewise
	wKmh        // likewise: the word is not used where speeds are in mph
	wDoubt      // the column may not be what the other words say
	wOther      // the column is something that a line does not need
	wFiller
	wUnknown

	wPlace = wPosition | wDistance | wFrom | wTo | wLength
	wSlope = wGradient | wRise | wFall | wPente
	wRole  = wPlace | wSpeed | wSlope | wStop | wCondition
)

// vocabulary lists English, German, French and Italian words, without accents. One that begins with
// a star is also found inside a compound.
var vocabulary = []struct {
	means words
	list  string
}{
	{wOther, "radius radii rayon raggio *radien *halbmesser curve curvature courbe curva bogen cant " +
		"superelevation *uberhohung devers " +
		"sopraelevazione *querneigung altitude elevation height hohe hoehe quota altitudine lat lon latitude " +
		"longitude easting northing " +
		"platform platforms *bahnsteig quai marciapiede no nr num number nummer numero id index lfd code uic time " +
		"zeit temps tempo dwell " +
		"date datum voltage load year tracks gauge adhesion wgs84 l93 lambert utm gps lng coord coordinate " +
		"coordinates *koordinat"},
	{wDoubt, "average avg mean actual measured min minimum temporary tsr esr advisory recommended target entry " +
		"exit freight goods wind " +
		"*durchschnitt mittlere ist *guter la moyenne moyen reelle temporaire ltv fret marchandises media " +
		"effettiva merci rallentamento " +
		"next previous prev between partial remaining delta partielle partiel parziale resistance *widerstand " +
		"cross lateral equivalent"},
	{wPosition, "position positions pos chainage location mileage offset stationing *stationierung lage standort " +
		"abscisse " +
		"posizione progressiva progressive progr prog ettometrica"},
	{wPosition | wKilometres, "pk kp kilometrage *kilometrierung *streckenkilometer kilometrique chilometrica " +
		"chilometrico kilometrica"},
	{wPosition | wKilometres | wFrom, "pkd"},
	{wPosition | wKilometres | wTo, "pkf"},
	{wPosition | wMiles, "milepost mp"},
	{wDistance, "distance dist entfernung distanz weg distanza"},
	{wFrom, "from start starts begin begins beginning von ab anfang beginn debut origine depuis da dal dalla " +
		"inizio iniziale"},
	{wTo, "to end ends until till finish bis ende fin jusqu jusque fine finale fino"},
	{wLength, "length len lange laenge *abschnittslange longueur lunghezza estesa"},
	{wSpeed, "speed speeds limit limits velocity psr linespeed speedlimit maxspeed v"},
	{wSpeed | wKmh, "*geschw vmax vzul vzg hg tempolimit vitesse vitesses vit vl velocita vel"},
	{wGradient, "gradient gradients grad grade grades slope slopes incline inclination *neigung gradiente " +
		"declivite declivites " +
		"inclinaison pendenza pendenze livelletta livellette"},
	{wRise, "rise rising ascent ascending uphill *steigung steigend rampe rampes montee ascesa salita"},
	{wFall, "fall falling descent descending downhill *gefalle *gefaelle fallend descente discesa"},
	{wPente, "pente pentes"},
	{wUp, "up"},
	{wDown, "down"},
	{wStop, "stop stops station stations halt halts *bahnhof *betriebsstelle *haltestelle *haltepunkt gare gares " +
		"arret arrets halte " +
		"stazione stazioni fermata fermate localita"},
	{wArrival, "destination arrival arrive arrives arriving terminus ziel ankunft nach *zielbahnhof *zielhalte " +
		"*zielbetrieb " +
		"*endbahnhof *endhalte *ankunftsb *ankunftsh arrivee arrivo destinazione"},
	{wArrival | wStop, "zielstation endstation ankunftsstation"},
	{wDeparture, "origin departure abfahrt *startbahnhof *starthalte *abfahrtsb *abfahrtsh *ausgangsbahnhof " +
		"depart partenza"},
	{wCondition, "condition conditions *bedingung condizione condizioni"},
	{wFiller, "the of in at per and or line track route section max maximum permitted permissible allowed value " +
		"name names unit post " +
		"point cumulative cum total running passenger ruling positive negative n x " +
		"der des und strecke strecken bahn abschnitt zul zulassige zulaessige wert positiv negativ " +
		"d l en et le ligne voie maximale maxi limite autorisee nom cumulee valeur " +
		"di del della e linea tratta tratto massima ammessa nome valore servizio"},
}

// leading lists the words that mean from or to only at the start of a heading.
var leading = map[string]words{"de": wFrom, "du": wFrom, "a": wTo, "au": wTo, "al": wTo, "alla": wTo}

// unitWords gives the spellings of each unit, once symbols has made them single words.
var unitWords = map[unit]string{
	metres:     "m metre metres meter meters metri",
	kilometres: "km kms kilometre kilometres kilometer kilometers chilometro chilometri",
	miles:      "mi mile miles", chains: "ch chain chains", yards: "yd yds yard yards", feet: "ft foot feet",
	kmh: "kmh kph kmph", mph: "mph", metresPerSecond: "ms mps",
	permille: "permille permil permill promille ppt", percent: "percent percentage pct pc prozent percentuale",
	oneIn: "onein", ratio: "mperm",
}

// dictionary is built when it is first needed, which the built-in line never does.
type dictionary struct {
	words   map[string]words
	stems   []stem
	units   map[string]unit
	symbols []symbol
}

type stem struct {
	text  string
	means words
}

type symbol struct {
	pattern *regexp.Regexp
	word    string
}

var known = sync.OnceValue(func() *dictionary {
	l := &dictionary{words: map[string]words{}, units: map[string]unit{}}
	for _, entry := range vocabulary {
		for word := range strings.FieldsSeq(entry.list) {
			if text, inside := strings.CutPrefix(word, "*"); inside {
				l.stems = append(l.stems, stem{text, entry.means})
			} else {
				l.words[word] = entry.means
			}
		}
	}
	for u, list := range unitWords {
		for word := range strings.FieldsSeq(list) {
			l.units[word] = u
		}
	}
	for _, s := range [][2]string{
		{`\b(km|kilomet(re|er)s?) ?(/|per|pro|\.| ) ?(h|hr|hour|std|stunde)\b(-1)?`, "kmh"},
		{`\bmi(les?)? ?(/|per) ?(h|hr|hour)\b|\bm\.p\.h`, "mph"},
		{`\b(m|met(re|er)s) ?(/|per| ) ?(s|sec|second)\b`, "ms"},
		{`‰|%[o0]\b|[o0°]/(oo|00|°°)|\bmm ?(/|per| ) ?m\b|\bm ?(/|per) ?km\b|\b(per|pro|pour) ?(mill?e?|thousand)\b`,
			"permille"},
		{`%|\b(per|pour) ?cento?\b`, "percent"},
		{`\b(1|one) ?(in\b|:|/|sur\b|su\b|zu\b)`, "onein"},
		{`\bm ?/ ?m\b`, "mperm"},
		{`\bv max\b`, "vmax"},
		{`\bp\. ?k\b`, "pk"},
	} {
		l.symbols = append(l.symbols, symbol{regexp.MustCompile(s[0]), " " + s[1] + " "})
	}
	return l
})

// fold gives a text in small letters without accents, and with spaces between joinedWords.
func fold(text string) string {
	var folded strings.Builder
	small := false
	for _, c := range norm.NFKD.String(strings.ReplaceAll(text, "ß", "ss")) {
		if small && unicode.IsUpper(c) || c == '_' {
			folded.WriteByte(' ')
		}
		if c != '_' && !unicode.Is(unicode.Mn, c) {
			folded.WriteRune(unicode.ToLower(c))
			small = unicode.IsLower(c)
		}
	}
	return strings.Join(strings.Fields(folded.String()), " ")
}

func notInWord(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }

// split gives the words of a text, with each unit as one.
func (l *dictionary) split(text string) []string {
	text = strings.ReplaceAll(fold(text), "vz g", "vzg")
	for _, s := range l.symbols {
		text = s.pattern.ReplaceAllLiteralString(text, s.word)
	}
	return strings.FieldsFunc(text, notInWord)
}

func (l *dictionary) lookUp(word string, first bool) words {
	if means, ok := leading[word]; ok && first {
		return means
	} else if ok {
		return wFiller
	}
	if means, ok := l.words[word]; ok {
		return means
	}
	var means words
	for _, s := range l.stems {
		if strings.Contains(word, s.text) {
			means |= s.means
		}
	}
	if means == 0 {
		return wUnknown | misspeltGradient(word)
	}
	return means
}

// misspeltGradient suspects a misspelt gradient, which alone could be missed without a refusal.
func misspeltGradient(word string) words {
	for _, start := range []string{"grad", "slop", "steig", "neig", "decliv", "pende"} {
		if strings.HasPrefix(word, start) {
			return wGradient | wDoubt
		}
	}
	return 0
}
