package line

import "vachak/pipeline/internal/language"

// Scripts are those in which running writing is read, in the order of the fitted network's heads.
var Scripts = []*language.Script{language.Gujarati, language.Devanagari}
