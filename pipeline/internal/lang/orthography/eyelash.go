package orthography

import "regexp"

// rephForEyelash matches the endings, as in गर्यो and पुर्याउनु, that Nepali writes with an eyelash ra.
var rephForEyelash = regexp.MustCompile("र्(य(?:ो|ौ|ा[उइईएऊऔयङ]))")

// WithEyelash mends Nepali that was typed with a reph where a hand writes an eyelash ra, as most
// keyboards make it. The reph of कार्य and सूर्य stays.
func WithEyelash(nepali string) string { return rephForEyelash.ReplaceAllString(nepali, eyelash+"$1") }
