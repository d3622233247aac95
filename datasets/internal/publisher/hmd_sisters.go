package publisher

import (
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// The HMD's sisters that have a CSV of their own, with no title:
//
//	United States Mortality DataBase   PopName,Sex,Year,Age,mx,qx,ax,lx,dx,Lx,Tx,ex
//	Human Life-Table Database          Country,…,Year1,Year2,TypeLT,Sex,Age,AgeInt,m(x),q(x),…
//	Human Cause-of-Death Database      country,year,sex,list,agf,cause,m0,m1,m5,…
//
// In the second, Sex is 1 for males and 2 for females. A table runs from Year1 to Year2, and TypeLT 1 is the
// complete one. It is of the whole country only if Region, Residence, Ethnicity and SocDem are all 0.
func hmdSisters(h *layout.Head) (*layout.Layout, error) {
	if rows, _ := h.Header("agf cause"); rows != nil {
		return nil, Unusable{"Human Cause-of-Death Database", "deaths by cause", "Mx_5x1 of the Human Mortality Database"}
	}
	l := h.Table()
	switch {
	case l.Has("popname sex year age mx tx"):
		l.Publisher = HMD
	case l.Has("year1 typelt sex ageint"):
		sex := l.Sex
		joinYears := yearsJoiner(l)
		l = h.Find(layout.Search{Aliases: []layout.Pair{rename("Year1", "year")}, Tidy: func(r text.Row) text.Row {
			if name, ok := map[string]string{"1": "male", "2": "female"}[r.At(sex)]; ok {
				r.Cells[sex] = name
			}
			return joinYears(r)
		}})
		l.Wholes = zeroIsWhole("Region", "Residence", "Ethnicity", "SocDem")
		l.Defaults = []layout.Default{{Column: "typelt", Values: "1"}}
		l.Publisher = "Human Life-Table Database"
	default:
		return nil, nil
	}
	l.Units = perPerson
	return l, nil
}

// yearsJoiner returns a function that writes the years from Year1 to Year2 as one period, in Year1.
func yearsJoiner(l *layout.Layout) func(text.Row) text.Row {
	first, last := l.Column("year1"), l.Column("year2")
	return func(r text.Row) text.Row {
		if field.Numeric(r.At(first)) && field.Numeric(r.At(last)) && r.At(first) != r.At(last) {
			r.Cells[first] += " to " + r.At(last)
		}
		return r
	}
}

func zeroIsWhole(headers ...string) []layout.Pair {
	return seq.Map(headers, func(header string) layout.Pair { return layout.Pair{Header: header, Value: "0"} })
}
