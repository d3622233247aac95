package demog

// About returns what [WithAbout] recorded under a key, or "".
func (m *Model) About(key string) string { return m.desc.fact(key) }

// About returns what [WithAbout] recorded under a key, or "".
func (p *Population) About(key string) string { return p.desc.fact(key) }

// Place returns the country or other place, or "" if it is not known.
func (p *Population) Place() string { return p.About("place") }

// Region returns the part of the world that holds the place, or "" if it is not known.
func (p *Population) Region() string { return p.About("region") }

// Source returns the source given by [WithSource].
func (p *Population) Source() string { return p.desc.source }
