"""Windows in any order."""

from itertools import pairwise
from typing import Any, final, overload

import numpy as np
from numpy.typing import NDArray

from idm import _native, _tables
from idm._arguments import Method, amount, means
from idm._dictionaries import Dictionary
from idm._file import Path, file_name
from idm._inputs import Input, give_warnings, prepare
from idm._saving import replacing
from idm._tables import Table
from idm._warnings import warn
from idm._windows import Ints, Position, Positions, Record, Records, request, single

# As the native half numbers its questions.
_DISTINCT, _COUNT, _EXISTS, _COUNT_BY_PATTERN, _REPORT, _REPORT_DISTINCT = range(6)


@final
class Index:
    """A text and a dictionary, ready for windows of any length in any order.

    `text` is a `str`, `bytes`, an array of integers, a list of words, a `Text`, a `File` or a
    `pathlib.Path`. A bare `str` is the text itself, and is refused if it looks like a file's name.

    `method` names the structure that serves `distinct`. All are exact but `"approx"`, which gives
    between the count and twice the count. `tradeoff` is the m of `"canonical"` and `"path-sets"`.
    Work that would pass `max_memory` bytes, by default the physical memory, is a `MemoryError`.

    A window is `start` and `end`, as in `text[start:end]`, and must lie in the text. If there are
    several records, `record` gives a name or a number from 0. Any of the three may be an array,
    and then so is the answer. Each record and each question gets its structure when first asked;
    that of `distinct` is built at once if there is one record. Threads can share an index.

    >>> index = idm.Index("adaaaabaabbaac", idm.squares())
    >>> index
    <idm.Index of 14 characters: squares>
    >>> index.distinct([0, 1, 6], [4, 12, 14])
    array([1, 4, 2])
    """

    __slots__ = ("_max_memory", "_native")

    def __init__(
        self,
        text: Input,
        dictionary: Dictionary,
        *,
        method: Method = "auto",
        tradeoff: int | None = None,
        max_memory: int | None = None,
    ) -> None:
        allowed = means(method, tradeoff, max_memory)
        self._native, notes = _native.Index.build(*prepare(text, dictionary), allowed)
        self._max_memory = allowed.max_memory
        give_warnings(notes, dictionary)

    @overload
    def distinct(self, start: Position, end: Position, *, record: Record = None) -> int: ...  # type: ignore[overload-overlap]
    @overload
    def distinct(self, start: Positions, end: Positions, *, record: Records = None) -> Ints: ...
    def distinct(self, start: Positions, end: Positions, *, record: Records = None) -> Any:
        """How many patterns occur wholly inside the window.

        >>> idm.Index("abab", idm.kmers(2)).distinct(0, 4)
        2
        """
        count = self._native.one(_DISTINCT, start, end, record)
        return self._counts(_DISTINCT, start, end, record) if count is None else count

    @overload
    def count(self, start: Position, end: Position, *, record: Record = None) -> int: ...  # type: ignore[overload-overlap]
    @overload
    def count(self, start: Positions, end: Positions, *, record: Records = None) -> Ints: ...
    def count(self, start: Positions, end: Positions, *, record: Records = None) -> Any:
        """How many occurrences lie inside the window. A site on both strands counts once.

        >>> idm.Index("abab", idm.kmers(2)).count(0, 4)
        3
        """
        count = self._native.one(_COUNT, start, end, record)
        return self._counts(_COUNT, start, end, record) if count is None else count

    @overload
    def exists(self, start: Position, end: Position, *, record: Record = None) -> bool: ...  # type: ignore[overload-overlap]
    @overload
    def exists(
        self, start: Positions, end: Positions, *, record: Records = None
    ) -> NDArray[np.bool_]: ...
    def exists(self, start: Positions, end: Positions, *, record: Records = None) -> Any:
        """Whether any pattern occurs inside the window.

        >>> idm.Index("abba", idm.squares()).exists(0, [2, 3])
        array([False,  True])
        """
        count = self._native.one(_EXISTS, start, end, record)
        return (self._counts(_EXISTS, start, end, record) if count is None else count) != 0

    @overload
    def count_by_pattern(  # type: ignore[overload-overlap]
        self, start: Position, end: Position, *, record: Record = None
    ) -> dict[str, int]: ...
    @overload
    def count_by_pattern(
        self, start: Positions, end: Positions, *, record: Records = None
    ) -> dict[str, Ints]: ...
    def count_by_pattern(self, start: Positions, end: Positions, *, record: Records = None) -> Any:
        """`count` for each string of `patterns`, or each name of `groups`.

        >>> idm.Index("abab", idm.patterns(["ab", "ba"])).count_by_pattern(0, [2, 4])
        {'ab': array([1, 2]), 'ba': array([0, 1])}
        """
        if self._native.description.startswith("--fragments"):
            raise ValueError("only given strings and groups can be counted one by one")
        windows = request(start, end, record)
        counts = self._native.values(_COUNT_BY_PATTERN, windows).view(np.int64)
        table = _tables.with_columns({}, self._pattern_names(), counts)
        if windows.is_single:
            return {title: int(column[0]) for title, column in table.items()}
        return table

    def report(
        self, start: Position, end: Position, *, record: Record = None, distinct: bool = False
    ) -> Table:
        """The occurrences in one window, by start and then end; or one of each `distinct` pattern.

        The columns are `start`, `end` and `pattern`, which is the string that stands there, with
        spaces between words. With groups or IUPAC codes, `name` is the group or the motif.

        >>> idm.Index("abab", idm.patterns(["ab"])).report(0, 4)
        {'start': array([0, 2]), 'end': array([2, 4]), 'pattern': array(['ab', 'ab'], dtype=object)}
        """
        question = _REPORT_DISTINCT if distinct else _REPORT
        starts, ends, groups, joined, cuts = self._native.report(
            question, single(start, end, record)
        )
        found = (joined[first:last] for first, last in pairwise([0, *cuts.tolist()]))
        is_bytes = self._native.unit == "bytes"
        patterns = _tables.strings(found if is_bytes else map(_tables.decode, found))
        table: Table = {"start": starts, "end": ends, "pattern": patterns}
        if self._native.has_variants:
            table["name"] = _tables.strings(self._pattern_names())[groups]
        return table

    @property
    def records(self) -> list[tuple[str, int]]:
        """The name and the length of each record.

        >>> idm.Index("abab", idm.squares()).records
        [('text', 4)]
        """
        return self._native.records()

    def save(self, path: Path) -> None:
        """Writes a file that `load` and the `idm` command open, whole or not at all.

        >>> idm.Index("abab", idm.squares()).save("squares.idm")
        """
        with replacing(file_name(path)) as partial:
            self._native.save(partial)

    def __repr__(self) -> str:
        native, records = self._native, self.records
        size = amount(sum(length for _, length in records), native.unit)
        if len(records) != 1:
            size += f" in {amount(len(records), 'records')}"
        method = "" if native.method == "auto" else f", by {native.method}"
        dictionary = native.description.removeprefix("--").replace(" --", ", ")
        return f"<idm.Index of {size}: {dictionary}{method}>"

    def __getstate__(self) -> tuple[bytes, int | None]:
        return self._native.to_bytes(), self._max_memory

    def __setstate__(self, state: tuple[bytes, int | None]) -> None:
        saved, self._max_memory = state
        self._native = _native.Index.from_bytes(saved, means(None, None, self._max_memory))

    def _counts(
        self, question: int, start: Positions, end: Positions, record: Records
    ) -> int | Ints:
        windows = request(start, end, record)
        if len(windows.keys) == 1:
            counts = np.empty(len(windows.starts), np.uint64)
            self._native.fill(question, windows.keys[0], windows.starts, windows.ends, counts)
        else:
            counts = self._native.values(question, windows)
        return int(counts[0]) if windows.is_single else counts.view(np.int64)

    def _pattern_names(self) -> list[str]:
        return list(map(_tables.decode, self._native.pattern_names()))


def load(
    path: Path,
    *,
    method: Method | None = None,
    tradeoff: int | None = None,
    max_memory: int | None = None,
) -> Index:
    """Opens a file of `Index.save` or of the command `idm index`.

    The file is mapped, so nothing may write to it in place while the index lives. A part of a
    large one is checked when a window needs it. Another `method` or `tradeoff` than the file's
    builds that structure instead.

    >>> idm.Index("abab", idm.kmers(2)).save("pairs.idm")
    >>> idm.load("pairs.idm").distinct(0, 4)
    2
    """
    allowed = means(method, tradeoff, max_memory)
    index = object.__new__(Index)
    index._native = _native.Index.load(file_name(path), allowed)
    index._max_memory = allowed.max_memory
    if method is None and index._native.method == "approx":
        warn(f'{file_name(path)} gives estimates; load it with method="auto" for exact counts')
    return index
