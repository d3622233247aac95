"""Whole jobs, as a user of pandas, numpy and matpopmod would do them.

Run with the name of a job and its argument. Prints one JSON object: the seconds
that the job took, after the imports, and its answers.
"""

import json
import sys
import time
import timeit
import warnings
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import matpopmod  # type: ignore[import-untyped]
import numpy as np
import pandas as pd  # type: ignore[import-untyped]
from numpy.typing import NDArray

Array = NDArray[np.float64]
Result = tuple[float, Array]


def countries(folder: Path) -> list[int]:
    """Return the codes of the countries, in the order of the counts."""
    places = pd.read_csv(folder / "UNlocations.txt", sep="\t")
    codes = pd.read_csv(folder / "popF.txt", sep="\t").country_code.drop_duplicates()
    return list(codes[codes.isin(places.country_code[places.location_type == 4])])


def read(folder: Path, name: str, codes: list[int], columns: list[str]) -> Array:
    """Return a table by country, column and age."""
    table = pd.read_csv(folder / f"{name}.txt", sep="\t").set_index("country_code")
    values: Array = table.loc[codes, columns].to_numpy(dtype=float)
    return values.reshape(len(codes), -1, len(columns)).transpose(0, 2, 1)


def person_years(m: Array, *, boys: bool) -> Array:
    """Return Lx in groups of five years, by Greville's rule, from rates at 0, 1, 5, ... 100."""
    a = np.full(m.shape, 2.5)
    m0, high = m[..., 0], m[..., 0] >= 0.107
    if boys:
        a[..., 0] = np.where(high, 0.33, 0.045 + 2.684 * m0)
        a[..., 1] = np.where(high, 1.352, 1.651 - 2.816 * m0)
    else:
        a[..., 0] = np.where(high, 0.35, 0.053 + 2.8 * m0)
        a[..., 1] = np.where(high, 1.361, 1.522 - 1.518 * m0)
    slope = 0.1 * np.log(m[..., 5:] / m[..., 3:-2])
    a[..., 4:-1] = np.maximum(0.97, 2.5 - 25 / 12 * (m[..., 4:-1] - slope))
    width = np.array([1.0, 4] + [5] * 20)
    q = np.minimum(width * m / (1 + (width - a) * m), 0.9999)
    alive = np.cumprod(np.concatenate([np.ones_like(q[..., :1]), 1 - q[..., :-1]], -1), -1)
    years = alive * (width - (width - a) * q)
    years[..., -1] = alive[..., -1] / m[..., -1]
    return np.concatenate([years[..., :2].sum(-1, keepdims=True), years[..., 2:]], -1)


def survival(years: Array) -> Array:
    """Return the share of each group that is alive five years later."""
    last = years[..., -1:] / years[..., -2:].sum(-1, keepdims=True)
    return np.concatenate([years[..., 1:-1] / years[..., :-2], last, last], -1)


def periods(first: int, last: int) -> list[str]:
    """Return the UN's names for the periods from one year to another."""
    return [f"{year}-{year + 5}" for year in range(first, last, 5)]


def fertility(folder: Path, total: str, codes: list[int], when: list[str]) -> Array:
    """Return births per woman per year, at all ages."""
    shares = read(folder, "percentASFR", codes, when)
    return np.pad(read(folder, total, codes, when) * shares / 500, [(0, 0), (0, 0), (3, 11)])


def world(argument: str) -> Result:
    """Go from the files to a table of the measures that matpopmod has."""
    start, folder, when = time.perf_counter(), Path(argument), periods(1950, 2020)
    codes = countries(folder)
    counts = read(folder, "popF", codes, [period[:4] for period in when])
    years = person_years(read(folder, "mxF", codes, when), boys=False)
    f, s = fertility(folder, "tfr", codes, when), survival(years)
    girls = years[..., :1] / 2 / (1 + read(folder, "sexRatio", codes, when))
    births = girls * (f + s * np.roll(f, -1, -1))
    rows = []
    for b, p, x in zip(*(a.reshape(-1, 21) for a in (births, s, counts)), strict=True):
        stay, born = np.diag(p[:-1], -1), np.zeros((21, 21))
        stay[-1, -1], born[0] = p[-1], b
        m, k = matpopmod.MPM(S=stay, F=born), x / x.sum()
        times, distances = [5 * m.T_R0, 5 * m.T_a], [100 * m.keyfitz_delta(k), 50 * m.cohen_D1(k)]
        rows.append([m.lmbd, m.R0, *times, m.damping_ratio, *distances])
    table: Array = pd.DataFrame(rows).to_numpy()
    return time.perf_counter() - start, table


def assumptions(argument: str) -> Result:
    """Return the medium variant's inputs: a row for each country and period.

    A row has the death rates of each sex, fertility, the counts of each sex in
    2020, the sex ratio at birth and the net migrants.
    """
    folder, when = Path(argument), periods(2020, 2100)
    codes = countries(folder)
    parts = [read(folder, name, codes, when) for name in ("mxF", "mxM")]
    parts.append(fertility(folder, "tfrprojMed", codes, when))
    parts += [read(folder, name, codes, ["2020"] * 16) for name in ("popF", "popM")]
    parts += [read(folder, name, codes, when) for name in ("sexRatio", "migration")]
    return 0, np.concatenate(parts, -1).reshape(len(codes) * 16, -1)


def to_2100(inputs: list[Array], schedule: Array) -> Array:
    """Project all the countries at once, from death rates. Return the women and men of 2100."""
    mx_women, mx_men, f, women, men, srb, migrants = inputs
    years = np.stack([person_years(mx_women, boys=False), person_years(mx_men, boys=True)])
    s, x = survival(years), np.stack([women[:, 0], men[:, 0]])
    born = np.stack([1 / (1 + srb), srb / (1 + srb)])[..., 0] * years[..., 0] / 5
    for t in range(16):
        half = migrants[:, t] * schedule / 4
        x = np.maximum(x + half, 0)
        alive, later = x * s[:, :, t], np.zeros_like(x)
        later[..., 1:] = alive[..., :-1]
        later[..., -1] += alive[..., -1]
        mothers = x[0] + np.maximum(later[0] + half, 0)
        later[..., 0] = 2.5 * (f[:, t] * mothers).sum(-1) * born[:, :, t]
        x = np.maximum(later + half, 0)
    return np.concatenate(x, -1)


def medium(argument: str) -> Result:
    """Time the medium variant, once the files are read."""
    rows = assumptions(argument)[1].reshape(-1, 16, 109)
    inputs = [part.copy() for part in np.split(rows, [22, 44, 65, 86, 107, 108], -1)]
    x = (np.arange(11000) + 0.5) / 100
    curve = 0.02 * np.exp(-0.1 * x) + 0.06 * np.exp(-0.1 * (x - 20) - np.exp(-0.4 * (x - 20)))
    schedule = np.add.reduceat(curve, np.arange(21) * 500) / curve.sum()
    seconds = min(timeit.repeat(lambda: to_2100(inputs, schedule), number=10, repeat=5)) / 10
    return seconds, to_2100(inputs, schedule)


def random_steps(argument: str) -> Result:
    """Estimate the stochastic growth rate from 10,000 paths of 1,000 steps.

    Of two usual ways to give each path its own matrix, the quicker counts.
    """
    a = np.array(json.loads(argument))
    count, n, _ = a.shape
    paths, stacked = np.arange(10_000), a.reshape(-1, n).T.copy()
    ways: list[Callable[[Array, NDArray[np.int64]], Array]] = [
        lambda x, drawn: np.einsum("pij,pj->pi", a[drawn], x),
        lambda x, drawn: (x @ stacked).reshape(-1, count, n)[paths, drawn],
    ]
    times, growth = [], np.zeros(len(paths))
    for step in ways:
        start, generator = time.perf_counter(), np.random.default_rng(1)
        x, growth = np.full((len(paths), n), 1 / n), np.zeros(len(paths))
        for t in range(1000):
            x = step(x, generator.integers(count, size=len(paths)))
            total = x @ np.ones(n)
            x /= total[:, None]
            growth += np.log(total) * (t >= 50)
        times.append(time.perf_counter() - start)
    return min(times), np.array([[growth.mean() / 950]])


def read_table(path: str) -> Result:
    """Read a CSV file, and sum its last column. The time is the processor's."""
    start = time.process_time()
    table = pd.read_csv(path)
    seconds = time.process_time() - start
    return seconds, np.array([[len(table), table.iloc[:, -1].sum()]])


def verbs(folder: str) -> Result:
    """Time a sum by group, a left join and a pivot. Each row is the seconds, and two checks."""
    long = pd.read_csv(Path(folder) / "long.csv")
    other = pd.read_csv(Path(folder) / "other.csv")
    jobs: list[Callable[[], pd.DataFrame]] = [
        lambda: long.groupby(["place", "year"])[["women"]].sum(),
        lambda: long.merge(other, on=["place", "year"], how="left", validate="m:1"),
        lambda: long.pivot(index=["place", "age"], columns="year", values="women"),
    ]
    rows = []
    for job in jobs:
        start = time.process_time()
        table = job()
        rows.append([time.process_time() - start, len(table), table.iloc[:, -1].sum()])
    return 0, np.array(rows)


JOBS: dict[str, Callable[[str], Result]] = {
    "world": world,
    "assumptions": assumptions,
    "medium": medium,
    "random": random_steps,
    "table": read_table,
    "verbs": verbs,
}


def main() -> None:
    """Do the job that the arguments name."""
    warnings.simplefilter("ignore")
    seconds, answers = JOBS[sys.argv[1]](sys.argv[2])
    about = ", ".join(f"{name} {version(name)}" for name in ("numpy", "pandas", "matpopmod"))
    print(json.dumps({"seconds": seconds, "answers": answers.tolist(), "about": about}))


if __name__ == "__main__":
    main()
