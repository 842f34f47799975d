package reproduce

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/analysis/stats"
)

// format numbers the layout of claims.json. Fields are added without changing it.
const format = 1

// Report is a paper's claims beside what was measured.
type Report struct {
	Format  int     `json:"format"`
	Paper   string  `json:"paper"`
	Title   string  `json:"title"`
	Source  string  `json:"source"`
	Version string  `json:"version"`
	Quick   bool    `json:"quick"`
	Claims  []Claim `json:"claims"`
	// Calibration has the baselines' figures under each reading of the paper. They alone choose the reading.
	Calibration []Variant `json:"calibration,omitempty"`
	// Sensitivity puts the main claims to other values of what the paper leaves open.
	Sensitivity []Variant `json:"sensitivity"`
	Ablation    []Part    `json:"ablation,omitempty"`
	Rules       []string  `json:"rules"`
	Notes       []string  `json:"notes"`
	Labs        []Lab     `json:"labs"`
	// Figures are files in Folder, each also as PDF.
	Figures []Figure `json:"figures"`
	Folder  string   `json:"folder"`

	varied string // what its figures are, if the columns do not say
}

// Variant is the main claims under one setting.
type Variant struct {
	Setting string  `json:"setting"`
	Claims  []Claim `json:"claims"`
	columns []string
}

// Part is one pairing of a placement with a replacement.
type Part struct {
	Forwarding    string         `json:"forwarding"`
	Placement     string         `json:"placement"`
	Replacement   string         `json:"replacement"`
	CacheHitRatio stats.Estimate `json:"cacheHitRatio"`
	MeanHops      stats.Estimate `json:"meanHops"`
	// FewerHops is in percent, against lce with lru and the same forwarding.
	FewerHops stats.Estimate `json:"fewerHops"`
}

// Lab is one experiment. Its result is in the folder of that name.
type Lab struct {
	Name            string  `json:"name"`
	Runs            int     `json:"runs"`
	Repeats         int     `json:"repeats"`
	WarmupSeconds   float64 `json:"warmupSeconds"`
	MeasuredSeconds float64 `json:"measuredSeconds"`
	Requests        int64   `json:"requests"`
	// Warnings say how many runs warned of what.
	Warnings []string `json:"warnings"`
}

func (r *Report) addLab(name string, all runs) {
	l := Lab{
		Name: name, Runs: len(all), Repeats: len(result.Split(all, repeatOf)),
		WarmupSeconds: all[0].WarmupSeconds, MeasuredSeconds: all[0].MeasuredSeconds, Warnings: []string{},
	}
	warned := map[string]int{}
	for _, run := range all {
		l.Requests += run.Requests
		for _, w := range run.Warnings {
			kind, _, _ := strings.Cut(w, ":")
			warned[kind]++
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(warned)) {
		l.Warnings = append(l.Warnings, fmt.Sprintf("%s in %d of %d runs", kind, warned[kind], len(all)))
	}
	r.Labs = append(r.Labs, l)
}

// Caution is what a reader must know first, if anything.
func (r *Report) Caution() string {
	if !r.Quick {
		return ""
	}
	return "This is a quick run, with fewer repeats, and most experiments cut short. It leaves undecided what only the full run can tell. Cite the full run."
}

// all returns the claims, under no setting, and then each variant.
func (r *Report) all() []Variant {
	return slices.Concat([]Variant{{Claims: r.Claims}}, r.Sensitivity, r.Calibration)
}

// check refuses a claim that the runs cannot answer, which would otherwise read as a gain of 0.
func (r *Report) check() error {
	for _, v := range r.all() {
		for _, c := range v.Claims {
			if width := c.High - c.Low; c.Repeats < 2 || math.IsNaN(width) || math.IsInf(width, 0) {
				return fmt.Errorf("the runs give no interval for %q", strings.TrimSpace(v.Setting+" "+c.Claim))
			}
		}
	}
	return nil
}

func (r *Report) put(t test, all runs, figure string) Claim {
	c := t.on(all)
	if c.Figure = figure; r.Quick {
		wide := 1.5 * (c.High - c.Measured)
		if _, sure := t.stance.judge(c.Measured, c.Measured-wide, c.Measured+wide); !sure || len(all.where(keyRough, "true")) > 0 {
			c.Verdict = Undecided
		}
		c.Settled = false
	}
	return c
}

func (r *Report) claim(where string, all runs, tests ...test) {
	for _, t := range tests {
		r.Claims = append(r.Claims, r.put(t, all, where))
	}
}

// vary adds a row to the sensitivity table. All rows have the same tests.
func (r *Report) vary(setting string, all runs, tests []test) {
	r.Sensitivity = append(r.Sensitivity, r.variant(setting, all, tests))
}

// calibrate is vary, for the table of calibration.
func (r *Report) calibrate(reading string, all runs, tests []test) {
	r.Calibration = append(r.Calibration, r.variant(reading, all, tests))
}

func (r *Report) variant(setting string, all runs, tests []test) Variant {
	v := Variant{Setting: setting}
	for _, t := range tests {
		v.Claims, v.columns = append(v.Claims, r.put(t, all, "")), append(v.columns, cmp.Or(t.short, t.text))
	}
	return v
}

// varyOver adds a row for each value of a key. The setting has a %s for the value.
func (r *Report) varyOver(setting, key string, all runs, tests []test) {
	for _, value := range all.values(key) {
		r.vary(fmt.Sprintf(setting, value), all.where(key, value), tests)
	}
}
