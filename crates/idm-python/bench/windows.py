"""Python's half of `cargo xtask bench -s python`, which checks the answers that this prints.

Arguments: a file of letters, a JSON list of windows, k, and the number of batches to time.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import idm

SINGLE_SAMPLES = 5


def main(text: Path, places: Path, k: int, samples: int) -> None:
    index = idm.Index(text.read_bytes(), idm.kmers(k))
    windows: list[list[int]] = json.loads(places.read_text())
    columns = np.array(windows, np.int64).T.copy()
    starts: NDArray[np.int64] = columns[0]
    ends: NDArray[np.int64] = columns[1]

    batched, counts = [], index.distinct(starts, ends)
    for _ in range(samples):
        began = time.perf_counter()
        again = index.distinct(starts, ends)
        batched.append((time.perf_counter() - began) / len(windows))
        if not np.array_equal(again, counts):
            sys.exit("two batches differ")

    single: list[float] = []
    answers: list[int] = []
    share = -(-len(windows) // SINGLE_SAMPLES)
    for first in range(0, len(windows), share):
        part = windows[first : first + share]
        began = time.perf_counter()
        answers += [index.distinct(start, end) for start, end in part]
        single.append((time.perf_counter() - began) / len(part))

    timed = {"batched": batched, "single": single, "answers": [counts.tolist(), answers]}
    json.dump(timed, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))
