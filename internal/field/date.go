package field

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// months holds the starts of month names in the larger European languages.
var months = [...]string{
	"jan ene gen", "feb fev", "mar mrz", "apr avr abr", "may mai mei mag maj", "jun juin giu",
	"jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov", "dec dez dic",
}

// ageFromDate recovers an age group that a spreadsheet took for a date: "5-9"
// becomes 9 May or 5 September, and "10-14" becomes 14 October or October 2014.
// The caller confirms it by seeing that the groups follow one another.
func ageFromDate(s string) (Age, bool) {
	s = strings.TrimSuffix(s, ".0")
	for _, midnight := range []string{" 00:00:00", "t00:00:00z", "t00:00:00", " 0:00:00", " 00:00", " 0:00"} {
		s = strings.TrimSuffix(s, midnight)
	}
	if serial, err := strconv.Atoi(s); err == nil {
		return ageFromSerial(serial)
	}
	var n []int
	month := 0
	for _, word := range Words(s) {
		if v, err := strconv.Atoi(word); err == nil {
			n = append(n, v)
			continue
		}
		if month != 0 {
			return Age{}, false
		}
		month = monthOf(word)
		if month == 0 {
			return Age{}, false
		}
	}
	switch {
	case month != 0 && len(n) == 1:
		return dateRange(month, n[0]%100)
	case month != 0 && len(n) == 2:
		return fullDate(n[0], month, n[1])
	case month == 0 && len(n) == 3 && n[0] > 1900:
		return fullDate(n[1], n[2], n[0])
	case month == 0 && len(n) == 3:
		return fullDate(n[0], n[1], n[2])
	}
	return Age{}, false
}

func monthOf(word string) int {
	for i, names := range months {
		if slices.ContainsFunc(strings.Fields(names), func(name string) bool { return strings.HasPrefix(word, name) }) {
			return i + 1
		}
	}
	return 0
}

// fullDate takes a day and a month in either order.
func fullDate(a, b, year int) (Age, bool) {
	if min(a, b) == 1 && max(a, b) == 10 && slices.Contains([]int{14, 15, 19}, year%100) {
		return dateRange(10, year%100)
	}
	return dateRange(a, b)
}

func dateRange(a, b int) (Age, bool) {
	from, to := min(a, b), max(a, b)
	return Age{Kind: Range, From: float64(from), To: float64(to), Date: true}, from >= 1 && from <= 12 && to > from && to <= 31
}

// ageFromSerial reads a spreadsheet's count of days, from either of its epochs.
func ageFromSerial(days int) (Age, bool) {
	if days < 30000 || days > 70000 {
		return Age{}, false
	}
	for _, shift := range []int{0, 1462} {
		t := time.Date(1899, 12, 30+days+shift, 0, 0, 0, 0, time.UTC)
		age, ok := fullDate(t.Day(), int(t.Month()), t.Year())
		if ok && slices.Contains([][2]float64{{1, 4}, {5, 9}, {10, 14}}, [2]float64{age.From, age.To}) {
			return age, true
		}
	}
	return Age{}, false
}
