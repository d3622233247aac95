package field

import (
	"strconv"
	"strings"
	"time"
)

// A Period is a calendar year or a run of years. The zero value is no period.
type Period struct {
	Label       string
	First, Last int
	Before      bool // the Human Mortality Database's "1959-": before a change of territory
}

// Has reports whether the year lies in the period.
func (p Period) Has(year int) bool { return p.First <= year && year <= p.Last }

// ParsePeriod reads 1985, 1985.5, 1959-, 1959+, 1985-1990, 1985-89, 1985 to 1990 or a date.
// A period such as 1985-1990, a whole number of five-year steps, ends as 1990 begins. "To 1990" includes that year.
func ParsePeriod(s string) (Period, bool) {
	s = plain(s)
	if !strings.ContainsAny(s, "0123456789") {
		return Period{}, false
	}
	p := Period{Label: s}
	for _, layout := range []string{time.DateOnly, "2.1.2006", "2/1/2006", "1/2/2006"} {
		if separator := strings.Trim(layout, "0123456789")[:1]; strings.Count(s, separator) != 2 {
			continue // a parse that fails is slow
		}
		if t, err := time.Parse(layout, s); err == nil {
			p.First, p.Last = t.Year(), t.Year()
			return p, true
		}
	}
	s = strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(s), "x"), " year") // R puts an X before a column's number
	for _, mark := range []byte(".,") {
		if v, ok := Number(s, mark); ok && v >= 1000 && v < 3000 {
			p.First, p.Last = int(v), int(v)
			if v == float64(p.First) {
				p.Label = strconv.Itoa(p.First)
			}
			if v == float64(p.First) || v == float64(p.First)+0.5 {
				return p, true
			}
		}
	}
	if len(s) < 5 {
		return Period{}, false
	}
	first, err := strconv.Atoi(s[:4])
	if err != nil || first < 1000 || first >= 3000 {
		return Period{}, false
	}
	p.First, p.Last = first, first
	rest := strings.ReplaceAll(s[4:], " ", "")
	if rest == "-" || rest == "+" {
		p.Before = rest == "-"
		return p, true
	}
	rest, inclusive := strings.CutPrefix(rest, "to")
	if inclusive {
		rest = "-" + rest
	}
	if len(rest) != 3 && len(rest) != 5 || !strings.Contains("-/._", rest[:1]) {
		return Period{}, false
	}
	last, err := strconv.Atoi(rest[1:])
	if len(rest) == 3 {
		last += first / 100 * 100
		if last < first {
			last += 100
		}
	}
	if err != nil || last < first || last-first > 50 {
		return Period{}, false
	}
	p.Last = last
	if last > first && (last-first)%5 == 0 && !inclusive {
		p.Last--
	}
	return p, true
}
