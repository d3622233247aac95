package wpp

// Revisions are those that can be read, the oldest first.
var Revisions = []*Revision{&revision2019, &revision2024}

// The folders of the R packages wpp2019 and wpp2024, at the commits whose digests are below.
const (
	package2019 = "https://raw.githubusercontent.com/cran/wpp2019/a1693cc46274ad5905bd93327e988f91692fb4da/data/"
	places2024  = "https://raw.githubusercontent.com/PPgp/wpp2024/2da7768ae64fc74105d3f9e98f9a74d37b62f99a/data/"
	rates2024   = "https://raw.githubusercontent.com/PPgp/wpp2024/2da7768ae64fc74105d3f9e98f9a74d37b62f99a/data-raw/"
	counts2024  = "https://raw.githubusercontent.com/PPgp/wpp2024/490f4091c7f63126cf1a17bdbab2437a4099c336/data/" // on a side branch, which could vanish
)

var revision2019 = Revision{
	Year: 2019, LastPeriod: 2015, estimatesEnd: 2020, Megabytes: 8,
	locations:     File{Name: "UNlocations.txt", Address: package2019, SHA256: "94b98973a1976d5076e7a90b388b2dcaef845c24616390681dedf83a07b59bb5"},
	migrantTotals: File{Name: "migration.txt", Address: package2019, SHA256: "9cce9affb0db19fbda78ad1d9e71692516fb42fdb966d388d6fb0c3cc1143088"},
	tables: map[Topic][]File{
		WomenCounts: {
			{Name: "popF.txt", Address: package2019, SHA256: "5ddbfbd2bb9fd0d314ccf54ad1d9ecbd2a676c2f3bd5258ff902da4938a1cf89"},
			{Name: "popFprojMed.txt", Address: package2019, from: 2025, SHA256: "cea3623f0732002c896bf5c2213a983f09298d7bec7d4cabf4159434559bdb48"},
		},
		MenCounts: {
			{Name: "popM.txt", Address: package2019, SHA256: "b2e643e8929424309176c5a21b0d18eeba2ade375d2b2270fefb3e233176e8e0"},
			{Name: "popMprojMed.txt", Address: package2019, from: 2025, SHA256: "5b5f2e10be738ceba198903b5140b9a2761171869cc87a95556c401b3acff98f"},
		},
		TotalFertility: {
			{Name: "tfr.txt", Address: package2019, SHA256: "b2e762ec4706d7676a10b52c51a26a99574a4147b7a95b3c7280a54906523de2"},
			{Name: "tfrprojMed.txt", Address: package2019, from: 2020, SHA256: "32b6e9df7fcb7b726708a2f08b892edbb129582894c6fcbd53bca7f76fb7a04a"},
		},
		WomenDeaths:     {{Name: "mxF.txt", Address: package2019, SHA256: "73da1c60e4bc3b893d44712cf3a8314a427809ae694d20bf1960b41600e48ebd"}},
		MenDeaths:       {{Name: "mxM.txt", Address: package2019, SHA256: "1be5a0188c2158bc2318936cf0600748f3fb9933e4f15842eb45931203d5d22b"}},
		FertilityShares: {{Name: "percentASFR.txt", Address: package2019, SHA256: "e0b53accd1f4ea397a8fc66d8b72955bbca6ddabd86df6a4239997976bbb623e"}},
		SexRatio:        {{Name: "sexRatio.txt", Address: package2019, SHA256: "0a78b9d7ce34767f4cdcc4e9c7a4d63c6cef4caf2c9bb2ffc99a43adaf737ecc"}},
	},
}

var bothSexes2024 = []File{
	{Name: "popAge5dt.rda", Address: counts2024, codesOnly: true, SHA256: "def756fd8119b0cf3130905f267606fdcccc34e3170de93fb5e202d00ec9e86a"},
	{Name: "popprojAge5dt.rda", Address: counts2024, codesOnly: true, from: 2025, SHA256: "7281d7501e193418cbdd6451648c362fe12065caf8695aa794ceb0acfb0dd6fc"},
}

var revision2024 = Revision{
	Year: 2024, LastPeriod: 2020, estimatesEnd: 2023, Megabytes: 11,
	locations: File{Name: "UNlocations.txt", Address: places2024, SHA256: "9d8cc77383c4dbd368a4c2cbbeeeff9dfc7037ace7c8ecb709ff17a0786be6eb"},
	tables: map[Topic][]File{
		WomenCounts: bothSexes2024,
		MenCounts:   bothSexes2024,
		TotalFertility: {
			{Name: "tfr5.txt", Address: rates2024, SHA256: "4031f0c4112e52d2f71d84df6cca289153cbbf515eade6c9877876a2f6a579a3"},
			{Name: "tfrprojMed5.txt", Address: rates2024, from: 2020, SHA256: "b5c8a5a7a1a1cc4c69820b4621986f00b712989651da378a60b6a56753e18c89"},
		},
		WomenDeaths:     {{Name: "mxF5.txt", Address: rates2024, SHA256: "70fc9a3d7aab9190636cfbf6bf235f4032f45ee671008d46f44066d8e8a2b198"}},
		MenDeaths:       {{Name: "mxM5.txt", Address: rates2024, SHA256: "c41b58e9bc7a8c6de9bf5855341a70f46acbfef70b14c1024fb37163425f5041"}},
		FertilityShares: {{Name: "percentASFR55.txt", Address: rates2024, SHA256: "91e0225e24e2b75225a52b658d7c404be3be84207a84ee364ac484931498b821"}},
		SexRatio:        {{Name: "sexRatio5.txt", Address: rates2024, SHA256: "8a9c6ccd380d08d159ced43aed6d7db8fbad786c6c0eaaaae7975c669b3dff79"}},
		WomenMigrants:   {{Name: "migrationF5.txt", Address: rates2024, SHA256: "51e7a02684b4e0dc267583d53ef77c8aec787da16bf448c52fedb785b5112330"}},
		MenMigrants:     {{Name: "migrationM5.txt", Address: rates2024, SHA256: "b73497649afd20c0b1db10a2a4d9b8a2f00fe5eecc103717c7cd11956a59ceff"}},
	},
}
