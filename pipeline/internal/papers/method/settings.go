package method

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Settings holds the values of a classifier's parameters, by name.
type Settings map[string]float64

func (s Settings) String() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(s)) {
		parts = append(parts, fmt.Sprintf("%s=%g", name, s[name]))
	}
	return strings.Join(parts, " ")
}

type parameter struct {
	name        string
	least, most float64
	whole       bool
	tried       []float64 // the first wins a tie
}

func whole(name string, most float64, tried ...float64) parameter {
	return parameter{name, 1, most, true, tried}
}

func fraction(name string, least, most float64, tried ...float64) parameter {
	return parameter{name, least, most, false, tried}
}

func (p parameter) check(value float64) error {
	kind := "number"
	if p.whole {
		kind = "whole number"
	}
	if !(value >= p.least && value <= p.most) || p.whole && value != math.Trunc(value) {
		return fmt.Errorf("%s is %g, and must be a %s from %g to %g", p.name, value, kind, p.least, p.most)
	}
	return nil
}

// candidates returns every combination of the values to try, with those that are fixed left alone.
func (l learner) candidates(fixed Settings) ([]Settings, error) {
	all, names := []Settings{{}}, []string{}
	for _, p := range l.parameters {
		names = append(names, p.name)
		if value, ok := fixed[p.name]; ok {
			if err := p.check(value); err != nil {
				return nil, err
			}
			p.tried = []float64{value}
		}
		var longer []Settings
		for _, settings := range all {
			for _, value := range p.tried {
				settings[p.name] = value
				longer = append(longer, maps.Clone(settings))
			}
		}
		all = longer
	}
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%s has no parameter %q: it has %s", l.name, name, strings.Join(names, ", "))
		}
	}
	return all, nil
}
