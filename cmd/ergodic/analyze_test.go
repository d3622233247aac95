package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
)

// analyzed runs the command on a file with the given text.
func analyzed(t *testing.T, text, flags string) (status int, stdout, stderr string) {
	t.Helper()
	if err := os.WriteFile("data.csv", []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	var out, errs strings.Builder
	status = dispatch(t.Context(), append([]string{"analyze", "data.csv"}, strings.Fields(flags)...), &out, &errs)
	return status, out.String(), errs.String()
}

const cohenMatrix = "0.4271,0.8498,0.1273\n0.9924,0,0\n0,0.9826,0\n"

func TestAnalyzeRefusesWithTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		text, flags string
		status      int
		says        string
	}{
		{"0,NA,2\n.5,0,0\n0,.5,0\n", "", 1, `row 1, column 2 of the matrix: "NA"`},
		{"-.01,1,2\n.5,0,0\n0,.5,0\n", "", 1, "row 1, column 1 of the matrix: -.01 is negative"},
		{"age,births,survival\n0,0,.5\n1,NA,.5\n2,2,\n", "", 1, `column "births", age 1`},
		{"0,0,4.2\n.1,0,0\n0,0,0\n", "", 1, "fertile age"},
		{".5,0\n.1,.3\n", "--population 0,1", 1, "this population never reaches the stable structure"},
		{"age,mx\n0,.01\n5,NA\n10,.5\n", "", 1, "age 5-9: the value is missing"},
		{"age,mx\n0,.01\n5,.02\n10,0\n", "", 1, "at age 10+ is 0"},
		{"age,mx,fertility\n20,.01,.1\n25,.02,.1\n30,.2,0\n", "", 1, "equal age groups from 0"},
		{"age,mx,fertility\n0,.01,0\n2,.01,0\n5,.02,1\n10,.2,0\n", "", 1, "equal age groups from 0"},
		{"<!doctype html>\n<title>Log in</title>", "", 1, "a web page, not data"},
		{"age,mx\n0,.01\n5,.2\n", "--json", 1, "add fertility"},
		{"age,mx\n0,.01\n5,.2\n", "--population 1,2", 1, "add fertility"},
		{cohenMatrix, "--population 1,2", 1, "3"},
		{cohenMatrix, "--population 1,-2,3", 1, "negative"},
		{cohenMatrix, "--population 1,x,3", 2, "count 2 is not a number"},
		{cohenMatrix, "--population 1,000,3", 2, "thousands"},
		{cohenMatrix, "--srb NaN", 2, "boys per girl"},
		{cohenMatrix, "--ax-rule x", 2, "greville or midpoint"},
		{cohenMatrix, "--sex x", 2, "female, male or both"},
		{cohenMatrix, "--year last", 2, "one year"},
		{cohenMatrix, "--where x", 2, "header"},
		{cohenMatrix, "--sheet x", 1, "none of the files is a workbook"},
	} {
		status, stdout, stderr := analyzed(t, c.text, c.flags)
		if status != c.status || stdout != "" || !strings.Contains(stderr, c.says) {
			t.Errorf("%q %s: status %d, want %d with %q:\n%s%s", c.text, c.flags, status, c.status, c.says, stdout, stderr)
		}
	}
	if status, out := invoke(t, "analyze"); status != 2 {
		t.Errorf("with no file: status %d, %s", status, out)
	}
}

func TestAnalyzeJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	null := math.NaN()
	for _, c := range []struct {
		name, text, flags, note string
		want                    map[string]float64
	}{
		{"Cohen", cohenMatrix, "--population 29413,20886,18040", "",
			map[string]float64{"lambda": 1.209337, "nrr": 1.394576, "period": 1, "damping_ratio": 1.964946, "entropy": 0.507565,
				"keyfitz_delta": 2.836802, "cohen_d1": 2.592245, "cohen_d2": 9.070033, "kullback": 0.002358, "hilbert": 0.144656}},
		{"transposed", "0.4271,0.9924,0\n0.8498,0,0.9826\n0.1273,0,0\n", "", "transposed", map[string]float64{"lambda": 1.209337}},
		{"already stable", "1,1.5\n.5,0\n", "--population 3,1", "",
			map[string]float64{"keyfitz_delta": 0, "cohen_d1": 0, "cohen_d2": 0, "kullback": 0, "hilbert": 0, "time_to_converge": 0}},
		{"open group", ".2,.3,0\n.9,0,0\n0,.9,.95\n", "", "open", map[string]float64{"lambda": 0.1 + math.Sqrt(0.28)}},
		{"periodic", "0,2\n.5,0\n", "--population 1,1", "cohen_d2", map[string]float64{"period": 2, "cohen_d2": null}},
		{"midpoint", "age,mx,daughters\n0,.1,0\n5,.1,.2\n10+,.1,0\n", "--ax-rule Midpoint", "", map[string]float64{"nrr": 0.6 * 4 * 0.2}},
		{"choices", "år;land;ålder;Lx;f\n1;a;0;4,5;0\n1;a;5;4;0,5\n1;a;10+;9;0\n2;a;0;5;0\n", "--column ålder=age --column f=fertility --where år=1 --place A --srb 1 --radix 1 --sex female", "",
			map[string]float64{"nrr": 4 * 0.5 / 2}},
	} {
		t.Run(c.name, func(t *testing.T) {
			status, stdout, stderr := analyzed(t, c.text, c.flags+" --json")
			var got map[string]any
			if err := json.Unmarshal([]byte(stdout), &got); status != 0 || err != nil {
				t.Fatalf("status %d, %v: %s", status, err, stderr)
			}
			for key, want := range c.want {
				value, present := got[key]
				if v, number := value.(float64); !present || number == math.IsNaN(want) || math.Abs(v-want) > 5e-7 || want == 0 && v != 0 {
					t.Errorf("%s is %v, want %v", key, value, want)
				}
			}
			if notes := fmt.Sprint(got["notes"]); !strings.Contains(notes, c.note) {
				t.Errorf("no %q in the notes %s", c.note, notes)
			}
			if status, report, _ := analyzed(t, c.text, c.flags+" --html page.html"); status != 0 || !strings.Contains(report, "Growth factor") {
				t.Errorf("the report has status %d:\n%s", status, report)
			}
		})
	}
}

func TestAnalyzeDescribesWhatTheFilesHold(t *testing.T) {
	t.Chdir(t.TempDir())
	hmd := "Elbonia, Death rates (period 1x1)  Last modified: 2020\n\nYear Age Female Male Total\n1900 0 0 1 1\n1900 1 0.25 1 1\n1900 2 . 1 1\n1900 3+ . . .\n"
	for text, phrases := range map[string][]string{
		"age,mx\n0,3\n5,.1\n10,.2\n":           {"estimated from the rate alone", "5–9 0.1 0.4 0.031"},
		"age,mx\n20,0\n25,0\n30,.2\n":          {"30+ 0.2 1 100000 100000 500000 500000 5", " 15 ", "add fertility"},
		"age,mx\n0,0\n2,0\n5,0\n10,.2\n":       {"2–4 0 0 100000 0 300000 1300000 13"},
		hmd:                                    {"closes at 1+", "1+ 0.25 1 100000 100000 400000 400000 4"},
		"age,women\n0-4,7\n5+,9\n":             {"5+ 9", "add mortality"},
		"age,asfr\n10-14,0\n15-19,.1\n20-24,0": {"15–19 0.1", "add mortality"},
		cohenMatrix:                            {"1.20934", "Stable share", "--population"},
	} {
		status, stdout, stderr := analyzed(t, text, "--html page.html")
		var words []string // with numbers written plainly
		for word := range strings.FieldsSeq(stdout) {
			if strings.Trim(word, "0123456789") == "." && !strings.HasSuffix(word, ".") {
				word = strings.TrimSuffix(strings.TrimRight(word, "0"), ".")
			}
			words = append(words, word)
		}
		for _, phrase := range phrases {
			if status != 0 || !strings.Contains(strings.Join(words, " "), phrase) {
				t.Errorf("status %d, want %q in:\n%s%s", status, phrase, stdout, stderr)
			}
		}
	}
}

func TestAnalyzePageHarmsNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	const label = "<img src=x onerror=alert(1)>"
	text := ",young," + label + "\nyoung,1,2\n" + label + ",0.5,0\n"
	status, _, stderr := analyzed(t, text, "--population 1,1 --html page.html")
	page, _ := os.ReadFile("page.html")
	if status != 0 || strings.Count(string(page), "&lt;img") == 0 || strings.Contains(string(page), label) {
		t.Errorf("status %d, %s; a label must be on the page as text", status, stderr)
	}
	if err := os.WriteFile("thesis.html", []byte("<!DOCTYPE html>mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"./data.csv": text, "thesis.html": "<!DOCTYPE html>mine"} {
		status, _, stderr := analyzed(t, text, "--html "+name)
		if got, _ := os.ReadFile(name); status != 1 || string(got) != want || !strings.Contains(stderr, "another name") {
			t.Errorf("%s: status %d, %s; it now holds %.40q", name, status, stderr, got)
		}
	}
}

func TestAnalyzeAlwaysSaysWhatItRead(t *testing.T) {
	t.Chdir(t.TempDir())
	const text = "year,age,mx,fertility,odd\n2019,0,.1,0,1\n2020,0,.1,0,1\n2020,5,.1,.4,1\n2020,10+,.1,0,1\n"
	if _, stdout, _ := analyzed(t, text, "--year 2020"); !strings.HasPrefix(stdout, "What was read") || !strings.Contains(stdout, "Unused columns: odd") {
		t.Errorf("the report starts otherwise:\n%s", stdout)
	}
	var got struct{ Reading datasets.Reading }
	_, stdout, _ := analyzed(t, text, "--year 2020 --json")
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || len(got.Reading.Taken) != 2 || got.Reading.Taken[0].Period != "2020" {
		t.Errorf("%v in %s", err, stdout)
	}
	_, _, stderr := analyzed(t, text, "")
	held, cause, _ := strings.Cut(stderr, "ergodic analyze: ")
	if !strings.Contains(held, "Years: 2019, 2020") || !strings.Contains(cause, "choose one year") {
		t.Errorf("the error does not follow what the file holds:\n%s", stderr)
	}
}

func TestAnalyzeTakesTheBirths(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("F.csv", []byte("0,4\n0,0\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		text, flags string
		nrr         float64
	}{
		{".5,4\n.25,.8\n", "--birth-matrix F.csv", 10},
		{".5,4\n.25,.8\n", "--first-row-births", 5.5},
		{"x,lx,kids\n0,1,0\n1,.5,2\n2,.25,8\n", "--in data.csv --column kids=bx --breeding pre", 3},
	} {
		var got struct{ NRR float64 }
		_, stdout, stderr := analyzed(t, c.text, c.flags+" --json")
		if err := json.Unmarshal([]byte(stdout), &got); err != nil || math.Abs(got.NRR-c.nrr) > 1e-12 {
			t.Errorf("%s: NRR %v, want %v: %s", c.flags, got.NRR, c.nrr, stderr)
		}
	}
}

func TestAnalyzeReadsThePartOfAFileThatIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	_, want, _ := analyzed(t, "age,mx\n0,.01\n5,.02\n10,.5\n", "")
	for flags, text := range map[string]string{
		"--lines 4-7":       "age,mx\n0,.9\n5,.9\nage,mx\n0,.01\n5,.02\n10,.5\nage,mx\n0,.8\n",
		"--cells C1:D4":     "age,qx,age,mx\n0,.9,0,.01\n5,.9,5,.02\n10,1,10,.5\n",
		"--separator !":     "age!mx\n0!.01\n5!.02\n10!.5\n",
		"--age elderly=10+": "age,mx\n0-4,.01\n5-9,.02\nelderly,.5\n",
	} {
		status, got, stderr := analyzed(t, text, flags)
		firstRow := regexp.MustCompile(`(?m)^0–4 .*$`)
		if status != 0 || firstRow.FindString(got) == "" || firstRow.FindString(got) != firstRow.FindString(want) {
			t.Errorf("%s: status %d:\n%s%s\nwant:\n%s", flags, status, got, stderr, want)
		}
	}
}
