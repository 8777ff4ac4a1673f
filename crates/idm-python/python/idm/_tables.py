"""Answers as columns that pandas and polars take."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from idm import _tokens

Table = dict[str, NDArray[Any]]


def decode(string: bytes) -> str:
    return _tokens.unescape(string.decode(errors="backslashreplace"))


def strings(items: Iterable[str | bytes]) -> NDArray[np.object_]:
    return np.fromiter(items, object)


def with_columns(table: Table, titles: list[str], rows: NDArray[Any]) -> Table:
    """Adds the columns of `rows`, which lie end to end. Equal patterns share a column."""
    added: Table = {}
    for place, title in enumerate(titles):
        column = np.ascontiguousarray(rows[place :: len(titles)])
        if title in table or not np.array_equal(added.setdefault(title, column), column, True):
            raise ValueError(f"two columns would be named {title!r}; name them with idm.groups")
    return table | added
