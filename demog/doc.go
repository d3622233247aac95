// Package demog answers why, and how fast, a population's age structure settles.
//
// # Models and populations
//
// A [Model] is a non-negative square matrix A that takes a census x to the next
// one, Ax. [NewLeslie] builds one from births and survival, [NewModel] from [Rows] or any
// gonum matrix, and [LifeTable.Leslie] from vital rates. [Model.With] adds a
// census, which makes a [Population], and [Population.Project] runs it forward.
//
//	model := demog.Must(demog.NewLeslie(births, survival, demog.WithWidth(5)))
//	women := demog.Must(model.With(counts))
//	women.Summary().Show()
//	women.Project(40).Distances(demog.Kullback, demog.Absolute).Show()
//
// The model alone decides where the ages settle ([Model.Stable]) and how fast in
// the long run ([Model.DampingRatio]). The census decides how far there is to go:
// see [Distance] for the measures.
//
// # Both sexes, and migrants
//
// [People] are women and men, under [VitalRates] that may change and with [Migrants].
// [People.Project] gives their [Future], and [People.Settling] the population that immigration sustains.
//
// # Stages, and chance
//
// Each subject is one result that shows itself: [Transients], [Lifetimes], [Contributions],
// [Environment] and [Uncertainty].
//
// # Many populations
//
// A [Collection] holds the populations of many years or places, and [Collection.Measures]
// sets any of the [Keys] out as one table. Projections, intervals and studies take the same keys, and [NewMeasure] adds your own.
//
// # Notation
//
// Age groups are j = 1…n, each h years wide, and a step is h years. A Leslie
// matrix has births b in its first row and survival s below the diagonal.
//
//	pⱼ = s₁…sⱼ₋₁      survivorship
//	φⱼ = pⱼbⱼ         net maternity, whose sum is the NRR
//	λ                 growth per step: the positive root of Σ φⱼλ⁻ʲ = 1
//	fⱼ = φⱼλ⁻ʲ        stable net maternity, whose sum is 1 and whose mean is μ
//	uⱼ = fⱼ + … + fₙ  demographic potential
//	w, v              stable structure (Σw = 1) and reproductive value (v₁ = 1)
//	x* = w(v·x)/(v·w) stable equivalent of a census x
//	ρⱼ = xⱼ/x*ⱼ       how far each age group is over or under it
//
// Times are in years if the model was given [WithWidth], and otherwise in steps.
//
// # Errors
//
// Data is checked once, by the constructors, which return an error that names
// the entry. [Must] unwraps their result in a notebook. After that nothing returns
// an error: a wrong argument, or a question that has no answer for this model,
// panics with a [Refusal], which [Try] recovers. What is infinite is +Inf. All values
// are immutable and safe to share between goroutines.
//
// # Notes and warnings
//
// Every result has the methods Table, Show, String and Notes. A note states an assumption, and
// is shown where it applies. A warning casts doubt on the numbers, and reaches every table,
// chart and saved file that rests on them. A plain number, such as [Model.Lambda], carries neither.
//
// # Limits
//
// A Leslie model has at most 5,000 age groups and any other at most 1,200. A
// projection has at most 1,000,000 steps, and steps × groups at most 50,000,000.
package demog
