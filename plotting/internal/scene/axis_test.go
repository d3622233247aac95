package scene

import (
	"strings"
	"testing"
)

func TestTicks(t *testing.T) {
	ages := strings.Fields("0–4 5–9 10–14 15–19 20–24 25–29 30–34 35–39 40–44 45–49")
	for want, a := range map[string]Axis{
		"2000|2050|2100|2150":                 {Min: 1985, Max: 2185},
		"−0.2|−0.1|0|0.1|0.2|0.3":             {Min: -0.2, Max: 0.3},
		"0|1|2":                               {Min: 0, Max: 2, Whole: true},
		"0|5,000|10,000|15,000":               {Min: 0, Max: 15000},
		"0|1×10⁻⁷|2×10⁻⁷|3×10⁻⁷":              {Min: 0, Max: 3.2e-7},
		"0.01|0.1|1|10":                       {Min: 0.005, Max: 30, Log: true},
		"10⁻¹⁵|10⁻¹⁰|10⁻⁵|10⁰":                {Min: 1e-18, Max: 100, Log: true},
		"0.5|1|2|3|5":                         {Min: 0.4, Max: 7, Log: true},
		"0–4|10–14|20–24|30–34|40–44":         {Categories: ages, Ordered: true},
		"United States\nof America|Togo|Peru": {Categories: []string{"United States of America", "Togo", "Peru"}},
	} {
		ticks, _ := a.Ticks(250, true)
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, "|"); got != want {
			t.Errorf("ticks = %q, want %q", got, want)
		}
	}
}

func TestNamesSlantRatherThanVanish(t *testing.T) {
	a := Axis{Categories: strings.Fields("Liechtenstein Switzerland Madagascar Mozambique Luxembourg")}
	if ticks, slanted := a.Ticks(200, true); len(ticks) != 5 || !slanted {
		t.Errorf("%d ticks, slanted %t; want all 5, slanted", len(ticks), slanted)
	}
}
