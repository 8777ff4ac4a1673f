"""One pass along an input, with windows at regular steps."""

import os
from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

import numpy as np

from idm import _dictionaries, _native, _tables
from idm._arguments import Means, Method, check_choice, means, optional_positive
from idm._dictionaries import Dictionary
from idm._file import File
from idm._inputs import Input, give_warnings, prepare
from idm._tables import Table

Question = Literal["distinct", "count", "exists", "count_by_pattern"]
Measure = Literal["linguistic", "trifonov", "delta"]

_HINT = "a str names a file here; for a text, say idm.Text(...)"


class Asked(NamedTuple):
    """The windows, and what is asked of each."""

    window: int | None
    step: int | None
    full_windows: bool
    question: str
    measures: tuple[str, ...] = ()
    alphabet_size: int | None = None


def profile(
    source: Input,
    dictionary: Dictionary,
    *,
    window: int | None = None,
    step: int | None = None,
    full_windows: bool = False,
    question: Question = "distinct",
    method: Method = "auto",
    tradeoff: int | None = None,
    max_memory: int | None = None,
) -> Table:
    """Answers a question in windows along each record, as columns that pandas and polars take.

    `source` is any text that `Index` takes, but a bare `str` names a file; a `str` of letters
    goes in a `Text`. A file streams, and may be of any size.

    Windows start every `step` letters, by default `window`. The last ones are cut at the record's
    end, or left out with `full_windows`. With no `window`, each record is one.

    `question` names a method of `Index`. The columns are `record`, `start`, `end`, and one named
    for the question, or one for each pattern. The other arguments are those of `Index`.

    >>> table = idm.profile(idm.Text("aaaaabcdab"), idm.kmers(2), window=4)
    >>> table["end"], table["distinct"]
    (array([ 4,  8, 10]), array([1, 3, 1]))
    """
    check_choice("question", question, get_args(Question))
    allowed = means(method, tradeoff, max_memory)
    if question != "distinct" and method != "auto":
        raise ValueError(f"a method is for the question distinct, not {question}")
    return _scan(source, dictionary, Asked(*_tiling(window, step, full_windows), question), allowed)


def complexity(
    source: Input,
    *,
    kmers: int | range | None = None,
    window: int | None = None,
    step: int | None = None,
    full_windows: bool = False,
    measures: Measure | Sequence[Measure] = "linguistic",
    both_strands: bool = False,
    alphabet_size: int | None = None,
    max_memory: int | None = None,
) -> Table:
    """Measures how varied each window is. The source and the windows are those of `profile`.

    A window has d(k) distinct k-mers, of at most m(k): the lesser of their occurrences and
    `alphabet_size ** k`. That size is 4 in DNA, and otherwise unbounded. The lengths k are those
    of `kmers`, or all. Each measure is a column, which is NaN where a window has no k-mer:

    - `"linguistic"`: the sum of d(k) over the sum of m(k); for k = 1, the type-token ratio.
    - `"trifonov"`: the product of d(k) / m(k).
    - `"delta"`: the greatest d(k) / k.

    >>> words = "to be or not to be be".split()
    >>> idm.complexity(words, kmers=1, window=5, step=1, full_windows=True)["linguistic"]
    array([0.8, 0.8, 0.8])
    """
    names = (measures,) if isinstance(measures, str) else tuple(measures)
    for name in names:
        check_choice("a measure", name, get_args(Measure))
    if kmers is None:
        dictionary = _dictionaries.substrings(both_strands=both_strands)
    else:
        dictionary = _dictionaries.kmers(kmers, both_strands=both_strands)
    size = optional_positive("alphabet_size", alphabet_size)
    asked = Asked(*_tiling(window, step, full_windows), "complexity", names, size)
    return _scan(source, dictionary, asked, means(None, None, max_memory))


def _tiling(
    window: int | None, step: int | None, full_windows: bool
) -> tuple[int | None, int | None, bool]:
    if window is None and (step is not None or full_windows):
        raise ValueError("step and full_windows need a window")
    return optional_positive("window", window), optional_positive("step", step), bool(full_windows)


def _scan(source: Input, dictionary: Dictionary, asked: Asked, allowed: Means) -> Table:
    if isinstance(source, str):
        source = _named_file(source)
    letters, spelled = prepare(source, dictionary)
    if asked.question == "count_by_pattern" and spelled.fragments is not None:
        raise ValueError("only given strings and groups can be counted one by one")
    columns, notes = _native.profile(letters, spelled, asked, allowed)
    give_warnings(notes, dictionary)
    names, (heights, starts, ends), counts, measured, titles = columns
    table: Table = {"record": _tables.strings(names).repeat(heights), "start": starts, "end": ends}
    match asked.question:
        case "complexity":
            return _tables.with_columns(table, list(asked.measures), measured)
        case "count_by_pattern":
            patterns = list(map(_tables.decode, titles))
            return _tables.with_columns(table, patterns, counts.view(np.int64))
        case "exists":
            return table | {"exists": counts != 0}
    return table | {asked.question: counts.view(np.int64)}


def _named_file(name: str) -> File:
    if not os.path.lexists(name):
        raise FileNotFoundError(f"there is no file {name[:200]!r}; {_HINT}")
    return File(name)
