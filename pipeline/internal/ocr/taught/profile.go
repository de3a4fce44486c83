package taught

import (
	"maps"
	"slices"
)

// The limits of a profile, past which its oldest examples make room.
const (
	mostOfAClass = 12
	mostExamples = 1000
)

// Profile is one writer's examples. It never changes, and is safe for concurrent use. A nil profile is empty.
type Profile struct {
	examples []checked // oldest first
	cache    *cache
}

// Len returns the number of examples.
func (p *Profile) Len() int { return len(p.all()) }

func (p *Profile) all() []checked {
	if p == nil {
		return nil
	}
	return p.examples
}

// With returns the profile with more examples. A picture that it already has takes the new text, so a
// wrong correction is undone by the next one. With no text, that picture is dropped.
func With(p *Profile, examples ...Example) (*Profile, error) {
	all := slices.Clone(p.all())
	for _, example := range examples {
		c, err := check(example)
		if err != nil {
			return nil, err
		}
		all = slices.DeleteFunc(all, func(old checked) bool { return old.digest == c.digest && old.Cell == c.Cell })
		if c.Text != "" {
			all = trimmed(append(all, c))
		}
	}
	return Following(p, &Profile{examples: all}), nil
}

// trimmed drops the oldest example of the fullest class, if a limit has been passed.
func trimmed(all []checked) []checked {
	counts := map[class]int{}
	for _, c := range all {
		counts[c.class()]++
	}
	fullest := slices.Max(slices.Collect(maps.Values(counts)))
	if fullest <= mostOfAClass && len(all) <= mostExamples {
		return all
	}
	oldest := slices.IndexFunc(all, func(c checked) bool { return counts[c.class()] == fullest })
	return slices.Delete(all, oldest, oldest+1)
}

// Examples returns a profile's examples, oldest first.
func Examples(p *Profile) (examples []Example) {
	for _, c := range p.all() {
		examples = append(examples, c.Example)
	}
	return examples
}

// Following returns next with the exemplars already made for an earlier state of it, so that only new
// pictures go through the network.
func Following(earlier, next *Profile) *Profile {
	inherited := newCache()
	if earlier != nil {
		inherited.inherit(earlier.cache, next.examples)
	}
	return &Profile{next.examples, inherited}
}
