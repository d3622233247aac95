// Package countries knows the everyday names of the countries that the UN calls something else.
package countries

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
)

// Each line has the names of one country. A name that two countries share, such as Korea, is in none.
const synonyms = `Bolivia (Plurinational State of); Bolivia
Brunei Darussalam; Brunei
Cabo Verde; Cape Verde
China, Hong Kong SAR; Hong Kong
China, Macao SAR; Macao; Macau
China, Taiwan Province of China; Taiwan
Congo; Republic of the Congo; Republic of Congo; Congo-Brazzaville
Cote d'Ivoire; Ivory Coast
Czechia; Czech Republic
Dem. People's Republic of Korea; Democratic People's Republic of Korea; North Korea; DPRK
Democratic Republic of the Congo; Democratic Republic of Congo; DR Congo; DRC; Congo-Kinshasa
Eswatini; Swaziland
Falkland Islands (Malvinas); Falkland Islands
Iran (Islamic Republic of); Iran
Kosovo (under UNSC res. 1244); Kosovo
Lao People's Democratic Republic; Laos; Lao PDR
Micronesia (Fed. States of); Federated States of Micronesia
Myanmar; Burma
Netherlands; Holland
North Macedonia; Macedonia
Northern America; North America
Republic of Korea; South Korea
Republic of Moldova; Moldova
Russian Federation; Russia
Slovakia; Slovak Republic
State of Palestine; Palestine
Syrian Arab Republic; Syria
Timor-Leste; East Timor
Turkiye; Turkey
United Arab Emirates; UAE
United Kingdom; UK; Britain; Great Britain
United Republic of Tanzania; Tanzania
United States of America; United States; USA; US
Venezuela (Bolivarian Republic of); Venezuela
Viet Nam; Vietnam`

// OtherNames returns the other names of the country of a name, in whatever spelling, or nil.
func OtherNames(name string) []string {
	folded := field.Fold(name)
	for line := range strings.SplitSeq(synonyms, "\n") {
		names := strings.Split(line, "; ")
		if slices.ContainsFunc(names, func(own string) bool { return field.Fold(own) == folded }) {
			return slices.DeleteFunc(names, func(own string) bool { return own == name })
		}
	}
	return nil
}
