"""Which strings are patterns, said without a text."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn, final

from idm._arguments import amount, call, optional_positive, positive, wrong_type
from idm._text import Letters
from idm._windows import Positions, Records, Request, integers, request

Pattern = str | bytes | tuple[str, ...] | tuple[int, ...]


class Recipe(NamedTuple):
    """What a dictionary was made from."""

    kind: str
    min_length: int | None
    max_length: int | None
    both_strands: bool
    iupac: bool = False
    strings: tuple[Pattern, ...] = ()
    names: tuple[str, ...] = ()
    """For groups, the name of each string."""
    fragments: Request | None = None

    def options(self) -> dict[str, int | None]:
        has_filter = self.kind != "kmers"
        return {
            "iupac": self.iupac,
            "min_length": self.min_length if has_filter else None,
            "max_length": self.max_length if has_filter else None,
            "both_strands": self.both_strands,
        }

    def command_line(self) -> str:
        """As the command's options, which is how an index file says it."""
        words = [f"--{self.kind}"]
        if self.kind == "kmers":
            words.append("-".join(map(str, dict.fromkeys([self.min_length, self.max_length]))))
        for name, value in self.options().items():
            if value:
                words.append(f"--{name}" if value is True else f"--{name} {value}")
        return " ".join(words).replace("_", "-")


@final
class Dictionary:
    """Which strings are patterns. Equal strings are one pattern.

    `kmers`, `substrings`, `squares`, `palindromes`, `dna_palindromes`, `patterns`, `groups` and
    `fragments` make one. Their `min_length` and `max_length` leave out shorter and longer
    patterns. With `both_strands`, a pattern and its reverse complement are one pattern, which
    occurs where either does.

    >>> idm.squares(min_length=4)
    idm.squares(min_length=4)
    """

    __slots__ = ("_recipe",)
    _recipe: Recipe

    def __init__(self, *_: NoReturn) -> None:
        raise TypeError("a dictionary comes from idm.kmers, idm.patterns and the like")

    def __repr__(self) -> str:
        recipe, arguments = self._recipe, []
        if recipe.kind == "kmers":
            first, last = recipe.min_length, recipe.max_length or 0
            arguments = [str(first) if first == last else f"range({first}, {last + 1})"]
        elif recipe.fragments is not None:
            arguments = [f"<{amount(len(recipe.fragments.starts), 'fragments')}>"]
        elif recipe.kind == "groups":
            arguments = [f"<{amount(len(set(recipe.names)), 'groups')}>"]
        elif recipe.kind == "patterns":
            arguments = [f"<{amount(len(recipe.strings), 'strings')}>"]
        return call(recipe.kind, *arguments, **recipe.options())


def kmers(k: int | range, *, both_strands: bool = False) -> Dictionary:
    """All substrings of length `k`, or of each length in a `range`. On words, the n-grams.

    >>> idm.Index("abab", idm.kmers(2)).distinct(0, 4)
    2
    >>> idm.Index("abab", idm.kmers(range(1, 4))).distinct(0, 4)
    6
    """
    if not isinstance(k, range):
        return _make("kmers", positive("k", k), k, both_strands)
    if k.step != 1 or not k:
        raise ValueError(f"k must be a range with some lengths and a step of 1, not {k}")
    return _make("kmers", positive("k", k[0]), positive("k", k[-1]), both_strands)


def substrings(
    *, min_length: int | None = None, max_length: int | None = None, both_strands: bool = False
) -> Dictionary:
    """All substrings.

    >>> idm.Index("abab", idm.substrings()).distinct(0, 4)
    7
    """
    return _make("substrings", min_length, max_length, both_strands)


def squares(
    *, min_length: int | None = None, max_length: int | None = None, both_strands: bool = False
) -> Dictionary:
    """All strings `UU`, also called tandem repeats.

    >>> idm.Index("aabab", idm.squares()).report(0, 5)["pattern"].tolist()
    ['aa', 'abab']
    """
    return _make("squares", min_length, max_length, both_strands)


def palindromes(
    *, min_length: int | None = None, max_length: int | None = None, both_strands: bool = False
) -> Dictionary:
    """All strings equal to their reverse, single letters included.

    >>> idm.Index("banana", idm.palindromes(min_length=2)).distinct(0, 6)
    3
    """
    return _make("palindromes", min_length, max_length, both_strands)


def dna_palindromes(*, min_length: int | None = None, max_length: int | None = None) -> Dictionary:
    """All strings equal to their reverse complement.

    >>> idm.Index("GAATTC", idm.dna_palindromes()).report(0, 6)["pattern"].tolist()
    ['GAATTC', 'AATT', 'AT']
    """
    return _make("dna_palindromes", min_length, max_length, False)


def patterns(
    strings: Iterable[Letters],
    *,
    iupac: bool = False,
    min_length: int | None = None,
    max_length: int | None = None,
    both_strands: bool = False,
) -> Dictionary:
    """These strings, each of the text's own type. A warning names those that occur nowhere.

    For a file they are `str`. For words, a `str` is split at white space. With `iupac`, the IUPAC
    codes in them are wildcards, which match only ACGTU.

    >>> idm.Index("GAATCCGATTC", idm.patterns(["GANTC"], iupac=True)).count(0, 11)
    2
    >>> idm.Index([7, 8, 9, 7, 8], idm.patterns([[7, 8], [9]])).count(0, 5)
    3
    """
    given = tuple(map(_pattern, _items("strings", strings)))
    return _make("patterns", min_length, max_length, both_strands, iupac=bool(iupac), strings=given)


def groups(
    strings: Mapping[str, str | bytes | Iterable[Letters]],
    *,
    iupac: bool = False,
    min_length: int | None = None,
    max_length: int | None = None,
    both_strands: bool = False,
) -> Dictionary:
    """Names, each with a string or a list of strings as for `patterns`.

    A name is one pattern, which occurs where any of its strings does.

    >>> codons = idm.groups({"start": "ATG", "stop": ["TAA", "TAG", "TGA"]})
    >>> idm.Index("ATGCTAACTAG", codons).count_by_pattern(0, 11)
    {'start': 1, 'stop': 2}
    """
    if not isinstance(strings, Mapping):
        raise wrong_type("strings", "a mapping from names to strings", strings)
    names: list[str] = []
    given: list[Pattern] = []
    for name, members in strings.items():
        if not isinstance(name, str):
            raise wrong_type("a group's name", "a str", name)
        listed = [members] if isinstance(members, str | bytes) else _items("a group", members)
        if not name or not listed:
            raise ValueError(f"the group {name!r} needs a name and a string")
        names += [name] * len(listed)
        given += map(_pattern, listed)
    rest = {"iupac": bool(iupac), "strings": tuple(given), "names": tuple(names)}
    return _make("groups", min_length, max_length, both_strands, **rest)


def fragments(
    start: Positions,
    end: Positions,
    *,
    record: Records = None,
    min_length: int | None = None,
    max_length: int | None = None,
    both_strands: bool = False,
) -> Dictionary:
    """The strings that these windows of the input spell, wherever they occur.

    >>> idm.Index("abcab", idm.fragments([0, 2], [2, 3])).distinct(2, 5)
    2
    """
    given = request(start, end, record)
    given = given._replace(starts=given.starts.copy(), ends=given.ends.copy())
    return _make("fragments", min_length, max_length, both_strands, fragments=given)


def _make(
    kind: str, min_length: int | None, max_length: int | None, both_strands: bool, **rest: Any
) -> Dictionary:
    shortest = optional_positive("min_length", min_length)
    longest = optional_positive("max_length", max_length)
    if shortest and longest and shortest > longest:
        raise ValueError(f"min_length is {shortest}, which is more than max_length, {longest}")
    dictionary = object.__new__(Dictionary)
    dictionary._recipe = Recipe(kind, shortest, longest, bool(both_strands), **rest)
    return dictionary


def _items(name: str, strings: object) -> list[object]:
    if isinstance(strings, str | bytes | os.PathLike) or not isinstance(strings, Iterable):
        raise wrong_type(name, "a list of strings", strings)
    return list(strings)


def _pattern(given: Any) -> Pattern:
    shape: tuple[int, ...] = getattr(given, "shape", ())
    if not (isinstance(given, Sequence) or shape):
        raise wrong_type("a pattern", "a str, bytes, or a list of words or integers", given)
    if not len(given):
        raise ValueError("a pattern cannot be empty")
    if isinstance(given, str):
        return str(given)
    if isinstance(given, bytes | bytearray):
        return bytes(given)
    if all(isinstance(word, str) for word in given):
        return tuple(map(str, given))
    return tuple(map(int, integers("a pattern that is not words", given)))
