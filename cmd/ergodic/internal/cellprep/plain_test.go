package cellprep_test

// plainCells is one notebook. Cohen's United States has 68,339 thousand women, and λ = 1.209337.
var plainCells = []expectation{
	// A variable lasts, and may go unused, be changed, or be made again.
	{source: "us := datasets.US1965()\nn = 5\nxs := []float64{1, 2, 3}\nunused := 0\nus.Total()", shows: "68339"},
	{source: "n = n + 1\nxs[0] = 10\nys := xs"},
	{source: "xs[1] = 20\nn\nxs", shows: "6|[10, 20, 3]"},
	{source: "ys", shows: "[10, 2, 3]"},
	{source: "n = 2.5\nfunc times(x float64) float64 { return n * x }\nimport \"math/big\"\ntype Ring struct { A int; next *Ring }\n" +
		"ring := &Ring{A: 7}\nring.next = ring\nhuge := big.NewInt(3)\ntimes(2)", shows: "5"},
	{source: "n = 4\ntimes(2)\nring.next.next == ring\nhuge\nunused := unused + 1\nunused := fmt.Sprint(unused, `!`)", shows: "8|true|3"},
	{source: "unused\nvar (\n\ta = 1\n\tb = a + 1\n)\nvar c float64\npackages := 3\nb", shows: "1!|2"},
	{source: "a + b + packages\nc\nm = map[string][]int{`x`: {1}}\nm[`y`] = nil\nvar things []any\nthings = append(things, 1.5, ring, us)", shows: "6|0"},
	{source: "len(m)\nthings[1].(*Ring).A\nthings[2].(*demog.Population).Total()", shows: "2|7|68339"},

	// Nothing is computed again.
	{source: "import \"math/rand\"\ndraw := rand.Float64()\nos.WriteFile(`draw`, fmt.Append(nil, draw), 0o600)\nstart := time.Now()\nseeded := rand.New(rand.NewSource(1))\nfirst := seeded.Int()"},
	{source: "written := os.ReadFile(`draw`)\nstring(written) == fmt.Sprint(draw)\ntime.Since(start) > 0\nseeded.Int() != first", shows: "true|true|true"},

	// Functions last too.
	{source: "k := 3.0\nscale := func(x float64) float64 { return k * math.Abs(x) }\nvar fib func(int) int\n" +
		"fib = func(i int) int { if i < 2 { return i }; return fib(i-1) + fib(i-2) }\ntotal := 0\nadd := func() { total++ }\nroot := math.Sqrt\n" +
		"func counter() func() int { i := 0; return func() int { i++; return i } }\nnext := counter()\nnext()", shows: "1"},
	{source: "k = 100\nscale(-1)\nfib(10)\nadd()\nroot(4)\nnext()", shows: "3|55|2|2"},
	{source: "total\nnext()\nchart := plotting.Lines(us.Project(5).Totals()).Title(`Mine`)\n" +
		"world := datasets.Examples().Using(demog.NewMeasure(`mine`, func(m *demog.Model) float64 { return k * m.Lambda() }))", shows: "1|3"},
	{source: "chart.Label()\nworld.Place(`United States of America`).Measures(`mine`).Values(`mine`)\nnext()", shows: "Line chart: Mine|[120.9337]|4"},

	// A stored function shares the variables that it may change.
	{source: "list := []float64{3, 1}\nsortIt := func() { sort.Float64s(list) }\ntype Box[T any] struct{ Item T }\nvar boxed any = Box[Ring]{Ring{A: 4}}"},
	{source: "sortIt()"},
	{source: "list\nboxed.(Box[Ring]).Item.A", shows: "[1, 3]|4"},

	// Text stays text.
	{source: "const head = `a\n!touch ran\n`\nnote := head + `% of women\n%%\npackage\n!x`"},
	{source: "strings.Split(note, \"\\n\")\n_, absent := os.Stat(`ran`)\nabsent != nil", shows: `["a", "!touch ran", "% of women", "%%", "package", "!x"]|true`},

	// An error fails the cell, and a cell that fails changes no variable.
	{source: "twelve := strconv.Atoi(`12`)\nfor range 1 { one := strconv.Atoi(`1`); twelve += one }\ntwelve", shows: "13"},
	{source: "\nwomen := datasets.Read(`womn.csv`)", fails: "womn.csv: no such file", line: 2},
	{source: "total = 77\nxs[0] = -1\nxs[3]", fails: "index out of range", line: 3},
	{source: "total = 78\ntotl", fails: "Did you mean total?", line: 2},
	{source: "total\nxs[0]", shows: "1|10"},
	{source: "if total > 0 { return }\nnever := 1"},
	{source: "never", fails: "undefined: never", line: 1},
	{source: "!printf 'age,women\\n0,5\\n5,6\\n' > women.csv\ncensus := datasets.Open(`women.csv`).Census()"},
	{source: "us.Counts().Table().Save(`women.csv`)", fails: "cannot save women.csv", line: 1},

	// What cannot be kept is named.
	{source: "file := os.Open(`draw`)\nfine := 1", warns: "file will not last beyond this cell"},
	{source: "fine\nfile.Name()", fails: "the variable file has no value: it did not last beyond cell"},
	{source: "order := binary.BigEndian\norder.Uint16([]byte{1, 2})\nfile := 2", shows: "258", warns: "order will not last"},
	{source: "views := [][]float64{list, list[:1]}", warns: "views has parts that overlap"},
	{source: "byPointer := map[*demog.Population]int{us: 1}", warns: "keys are pointers"},
	{source: "total = 9\nos.Exit(0)", warns: "changes no variable"},
	{source: "type Ring struct{ B float64 }"},
	{source: "ring", fails: "declared again, with other parts"},
	{source: "ring := Ring{1.5}\nring.B\nfile", shows: "1.5|2"},

	// The two kinds of cell see each other's variables.
	{source: "var old = []int{3, 1}\nvar left, right = strings.Repeat(`l`, 2), 7\nvar whole, part = math.Modf(2.5)\n%%\nfine", shows: "1"},
	{source: "sort.Ints(old)\nwhole = 9"},
	{source: "%%\nold\nwhole + part", shows: "[1, 3]|9.5"},
	{source: "var fine = `again`"},
	{source: "fine", shows: "again"},
	{source: "var double = 2 * k"},
	{source: "k = 1\ndouble", shows: "200", warns: "from the old k"},
	{source: "%rm k\n1", prints: ". removed var k\n", fails: "or run %rm double"},
	{source: "%rm double", prints: ". removed var double\n"},
	{source: "%rm twelve\ntwelve", prints: ". removed var twelve\n", fails: "undefined: twelve"},

	// A name that would break other cells is refused.
	{source: "flag := true", fails: "flag is the name of a package", line: 1},
	{source: "times := 2", fails: "times is already a function", line: 1},
	{source: "func early() int { return late }\nearly()\nlate := 2", fails: "early uses late before", line: 3},
	{source: "%reset\nus", prints: "* State reset: all memorized declarations discarded.\n", fails: "undefined: us"},
}

var slips = []expectation{
	{source: "10^6", shows: "12", warns: "^ is not a power"},
	{source: "var ratio = 1534537/5551502", warns: "drops the remainder"},
	{source: "6/3\n3.0/4\nuint8(1)^2\nratio", shows: "2|0.75|3|0"},
	{source: "%%\nratio = 2", warns: "the change to ratio ends with this cell"},
	{source: "var own = 1\n%%\nown = 2"},
	{source: "x := 2.0\nx^2", fails: "math.Pow", line: 2},
	{source: "y <- 5", fails: "write y :=", line: 1},
	{source: "%%\nz = 5", fails: "write z :=", line: 2},
	{source: "name := 'text'", fails: `"double quotes"`, line: 1},
	{source: "%%\n\nname := 'text'", fails: `"double quotes"`, line: 3},
	{source: "\nv := 1:10", fails: "plotting.Range(1, 10, 1)", line: 2},
	{source: "datasets.US1965().Project(steps = 10)", fails: "arguments have no names", line: 1},
	{source: "?datasets", fails: "Shift+Tab", line: 1},
	{source: "w := 1 # a comment", fails: "starts with //", line: 1},
	{source: "three := []float64{1, 2, 3}"},
	{source: "head(three)", fails: "x[:6]", line: 1},
	{source: "mean(three)", fails: "stat.Mean(x, nil)", line: 1},
	{source: "stat.Mean(three, nil)", shows: "2"},
	{source: "datasets.Austria1985().Model().ShiftFertilty(1)", fails: "Did you mean ShiftFertility?", line: 1},
	{source: "three[3]", fails: "Go counts from 0", line: 1},
	{source: "three * 2", fails: "no arithmetic on a whole slice", line: 1},
}
