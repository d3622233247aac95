// Package datasets has the built-in populations, and reads the files that
// demographers download.
//
// The built-in populations need no file, and each names its source:
//
//	datasets.Austria1985().Summary().Show()
//
// [US1965] is Cohen's example. [Austria1985], [Sweden1993], [Togo1960] and
// [Japan1960] are women in 18 age groups, and [BuiltIn] gives the figures they are
// built from. [KeyfitzFlieger] is 24 real schedules for Kim's study, and [DrawModels] draws as many plausible ones as a study needs.
// [SwedenSince1900] is a real history of changing rates. [Sweden1993People] has men and migrants too. [Loggerhead], [Tortoise] and [PolarBears] are stage matrices.
// [CohenTable1], [EdievTable] and [EdievStandard] are numbers that the papers print.
//
// For your own data, see [Read], [Open] and [Source.Reading], or for any layout [ReadTable] and [FromTable];
// for many years or places, [Source.EachYear]; for all
// the countries of the world, [UN].
package datasets
