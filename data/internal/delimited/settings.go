package delimited

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A setting is what an instrument's header says of where its samples lie, such as "Sample Rate: 2 kHz".
type setting struct {
	kind  settingKind
	value float64 // in seconds or hertz, if it has such a unit
	line  int32
}

type settingKind int

const (
	startOfSamples settingKind = iota
	startInTime
	startInSpace
	intervalOfSamples
	rateOfSamples
	timeStep  // which in a profile may be a solver's, and say nothing of x
	spaceStep // and likewise in a record
)

// settingKeys match keys in lower case, with all but their letters and digits removed.
var settingKeys = map[settingKind]*regexp.Regexp{
	startOfSamples:    regexp.MustCompile(`^(start|origin|hoffset|horizontaloffset)$`),
	startInTime:       regexp.MustCompile(`^(t(0|start|origin|zero|min)|starttime|firstsampletime)$`),
	startInSpace:      regexp.MustCompile(`^(x(0|start|origin|org|zero|offset|min)|start(x|position))$`),
	intervalOfSamples: regexp.MustCompile(`^([xt]?inc(r|rement)?|(sampl(e|ing)|scan|horizontal|logging|time|x)?interval|sampl(e|ing)(period|spacing)|timeincrement|hresolution)$`),
	rateOfSamples:     regexp.MustCompile(`^((sampl(e|ing)|scan|acquisition|data)(rate|freq(uency)?)|fs|samplespersecond)$`),
	timeStep:          regexp.MustCompile(`^(dt|deltat|tdelta|δt|timestep)$`),
	spaceStep:         regexp.MustCompile(`^(dx|deltax|xdelta|δx|xstep|spacing)$`),
}

var (
	keyAndValue = regexp.MustCompile(`(\pL[\pL\d _.-]*?) *(?:[(\[]([^)\]]*)[)\]])?["\s]*[:=,;|\s][:=,;|"\s]*([-+−]?(?:\d+[.,]\d+|\d+\.?|\.\d+)(?:[eEdD][-+−]?\d+)?)([:/-]\d)?(?:[ \t,;"]*([\pL/]+)("?\s*(?:[,;|\t)]|$)|\s+\pL))?`)
	notInKeys   = regexp.MustCompile(`[^\pL\d]`)
	// An interval in any other unit is taken as it stands.
	unitFactors = map[string]float64{
		"ms": 1e-3, "msec": 1e-3, "milliseconds": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "usec": 1e-6, "microseconds": 1e-6, "ns": 1e-9, "ps": 1e-12,
		"min": 60, "minute": 60, "minutes": 60, "h": 3600, "hour": 3600, "hours": 3600,
		"khz": 1e3, "mhz": 1e6, "ghz": 1e9, "ks/s": 1e3, "ms/s": 1e6, "gs/s": 1e9, "ksa/s": 1e3, "msa/s": 1e6, "gsa/s": 1e9,
	}
)

func kindOfKey(key string) (settingKind, bool) {
	key = notInKeys.ReplaceAllString(bareName(key), "")
	for kind, keys := range settingKeys {
		if keys.MatchString(key) {
			return kind, true
		}
	}
	return 0, false
}

// settingsIn finds the keys in a line that are followed by their values.
func settingsIn(l line) []setting {
	const longest = 1 << 12
	var found []setting
	for text := l.text[:min(len(l.text), longest)]; ; {
		at := keyAndValue.FindStringSubmatchIndex(text)
		if at == nil {
			return found
		}
		part := func(n int) string { return text[max(0, at[2*n]):max(0, at[2*n+1])] }
		number, isClockOrDate := part(3), part(4) != ""
		value, isNumber := anyNumber(number)
		factor := cmp.Or(unitFactors[strings.ToLower(cmp.Or(part(2), part(5)))], 1)
		// What precedes the key may be the last value's unit, or the start of a sentence.
		for words := strings.Fields(part(1)); len(words) > 0 && isNumber && !isClockOrDate; words = words[1:] {
			if kind, ok := kindOfKey(strings.Join(words, " ")); ok {
				found = append(found, setting{kind, value * factor, l.number})
				break
			}
		}
		text = text[at[7]:]
	}
}

// namesSetting tells whether a field of a header is a setting's key, with or without its value.
func namesSetting(text string) bool {
	_, isKey := kindOfKey(text)
	return isKey || len(settingsIn(line{text: text})) > 0
}

// isSetting tells a row such as "Increment,0.01" from a header.
func isSetting(r row) bool {
	return (namesSetting(r.at(0).text) || countNumbers(r.fields) > 0) && len(settingsIn(r.line)) > 0
}

// settings gathers those of the preamble, where a value may also stand below its key.
func (t *Table) settings() []setting {
	const longest = 500 // lines
	var all []setting
	var above row
	for _, l := range t.preamble[:min(len(t.preamble), longest)] {
		r := t.cut(l)
		if all = append(all, settingsIn(l)...); countNumbers(above.fields) == 0 {
			for place, key := range above.fields {
				all = append(all, settingsIn(line{text: key.text + "=" + r.at(place).text, number: l.number})...)
			}
		}
		above = r
	}
	return all
}

// startsFor lists the starts that go with each kind of interval. An oscilloscope calls its time x.
var startsFor = map[settingKind][]settingKind{
	intervalOfSamples: {startOfSamples, startInTime, startInSpace},
	rateOfSamples:     {startOfSamples, startInTime},
	timeStep:          {startInTime, startOfSamples},
	spaceStep:         {startInSpace, startOfSamples},
}

// A statement is the spacing that a preamble gives.
type statement struct {
	Spacing
	interval setting
	// otherAxis marks a step in time where the samples are wanted in space, or the other way about.
	otherAxis bool
}

func (t *Table) statedSpacing(axis Axis) (statement, bool) {
	all := t.settings()
	first := func(kind settingKind) int {
		return slices.IndexFunc(all, func(s setting) bool { return s.kind == kind && (kind < intervalOfSamples || s.value > 0) })
	}
	own, other := spaceStep, timeStep
	if axis == Time {
		own, other = other, own
	}
	for _, kind := range []settingKind{own, intervalOfSamples, rateOfSamples, other} {
		i := first(kind)
		if i < 0 {
			continue
		}
		spacing := Spacing{Interval: all[i].value}
		if kind == rateOfSamples {
			spacing.Interval = 1 / all[i].value
		}
		for _, startKind := range startsFor[kind] {
			if start := first(startKind); start >= 0 {
				spacing.Start = all[start].value
				break
			}
		}
		return statement{spacing, all[i], kind == other}, true
	}
	return statement{}, false
}
