"""Times numpy and matpopmod on the matrices that the Go benchmark sends.

Reads one JSON request a line, and answers each with one JSON line: the
seconds that one pass took, and the answers of that pass.
"""

import itertools
import json
import math
import sys
import time
import warnings
from collections.abc import Callable
from importlib.metadata import version

import matpopmod  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_info  # type: ignore[import-untyped]

Array = NDArray[np.float64]


def leslie(births: Array, survival: Array) -> Array:
    """Return the stack of Leslie matrices with these rates."""
    count, n = births.shape
    a = np.zeros((count, n, n))
    a[:, 0, :] = births
    a[:, np.arange(1, n), np.arange(n - 1)] = survival
    return a


def with_numpy(births: Array, survival: Array, _counts: Array) -> Array:
    """Return the rows of eigen for Leslie matrices."""
    return eigen(leslie(births, survival))


def eigen(a: Array) -> Array:
    """Return rows of lambda, w, v and the damping ratio for a stack of matrices.

    One batched eig gives all but v, and one batched solve gives that, which is
    much cheaper than a second eig.
    """
    count, n, _ = a.shape
    roots, vectors = np.linalg.eig(a)
    first = np.argmax(roots.real, axis=1)
    each = np.arange(count)
    growth = roots.real[each, first]
    w = vectors[each, :, first].real
    w = w / w.sum(axis=1, keepdims=True)
    rest = growth[:, None, None] * np.eye(n - 1) - a[:, 1:, 1:].transpose(0, 2, 1)
    v = np.linalg.solve(rest, a[:, 0, 1:, None])[:, :, 0]
    damping = growth / np.sort(np.abs(roots), axis=1)[:, -2]
    return np.column_stack([growth, w, np.ones(count), v, damping])


def with_matpopmod(births: Array, survival: Array, counts: Array) -> Array:
    """Return the same rows, followed by Keyfitz's delta, D1 and the entropy."""
    rows = []
    for a, x in zip(leslie(births, survival), counts, strict=True):
        m = matpopmod.MPM(A=a)
        k = x / x.sum()
        nats = m.entropy_rate * np.log(2)  # matpopmod counts in bits
        distances = [100 * m.keyfitz_delta(k), 50 * m.cohen_D1(k), nats]
        rows.append([m.lmbd, *m.w, *(m.v / m.v[0]), m.damping_ratio, *distances])
    return np.array(rows)


def stacked(matrices: list[list[float]]) -> list[Array]:
    """Return one stack for each run of matrices of the same size."""
    return [
        np.array(list(run)).reshape(-1, math.isqrt(size), math.isqrt(size))
        for size, run in itertools.groupby(matrices, key=len)
    ]


PEERS: dict[str, Callable[[Array, Array, Array], Array]] = {
    "numpy": with_numpy,
    "matpopmod": with_matpopmod,
}


def main() -> None:
    """Answer requests until the input ends."""
    warnings.simplefilter("ignore")
    blas = ", ".join(
        f"{lib['internal_api']} {lib.get('architecture', '')} on {lib['num_threads']} thread"
        for lib in threadpool_info()
    )
    for line in sys.stdin:
        request = json.loads(line)
        name = request["peer"]
        inputs = [np.array(request[key]) for key in ("births", "survival", "counts")]
        stacks = stacked(request["matrices"] or [])
        start = time.perf_counter()
        answers = [eigen(a) for a in stacks] or [PEERS[name](*inputs)]
        seconds = time.perf_counter() - start
        reply = {
            "seconds": seconds,
            "answers": [row for rows in answers for row in np.nan_to_num(rows).tolist()],
            "about": f"{name} {version(name)} ({blas})",
        }
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
