package demog

import "slices"

// A fact says whose data it is, such as the place or the species.
type fact struct{ key, value string }

// WithAbout records a fact about the data under a key, such as "place", "region" or "species".
// In a [Collection], each key is a column of its tables, and a way to choose members.
func WithAbout(key, value string) Option {
	return func(in *info) {
		in.about = append(slices.DeleteFunc(slices.Clone(in.about), func(f fact) bool { return f.key == key }), fact{key, value})
	}
}

func (in *info) fact(key string) string {
	if i := slices.IndexFunc(in.about, func(f fact) bool { return f.key == key }); i >= 0 {
		return in.about[i].value
	}
	return ""
}

// About returns what [WithAbout] recorded under a key, or "".
func (m *Model) About(key string) string { return m.info.fact(key) }

// About returns what [WithAbout] recorded under a key, or "".
func (p *Population) About(key string) string { return p.info.fact(key) }

// Place returns the country or other place, or "" if it is not known.
func (p *Population) Place() string { return p.About("place") }

// Region returns the part of the world that holds the place, or "" if it is not known.
func (p *Population) Region() string { return p.About("region") }

// Source returns the source given by [WithSource].
func (p *Population) Source() string { return p.info.source }

// identity is the option that copies the name and the facts.
func (in *info) identity(to *info) { to.name, to.about = in.name, in.about }
