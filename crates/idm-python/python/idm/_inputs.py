"""Tells a text from a file, and spells a dictionary in its terms."""

import os
import re
from typing import NamedTuple

from idm import _native, _tokens
from idm._arguments import wrong_type
from idm._dictionaries import Dictionary, Pattern, Recipe
from idm._file import File
from idm._text import Letters, Text
from idm._warnings import warn
from idm._windows import Request

Input = Letters | Text | File | os.PathLike[str]

_LONGEST_NAME = 4096
_SHOWN = 3
_ENDING = re.compile(
    r"\S\.(fa|fas|fasta|fna|faa|fq|fastq|gb|gbk|gbff|embl|gff3?|txt|idm|b?gz|xz|bz2|zst)\Z", re.I
)


class Spelled(NamedTuple):
    """A dictionary for the native half: a string is its letters, or bytes still to be read."""

    kind: str
    min_length: int
    max_length: int | None
    both_strands: bool
    iupac: bool
    names: tuple[str, ...]
    strings: list[bytes | list[int]]
    fragments: Request | None
    description: str


def prepare(given: Input, dictionary: Dictionary) -> tuple[_native.Input, Spelled]:
    """A bare `str` is a text here."""
    if not isinstance(dictionary, Dictionary):
        raise wrong_type("dictionary", "one such as idm.kmers(21)", dictionary)
    source, recipe = _source(given), dictionary._recipe
    spelled = spell(recipe, [_spell_string(string, source) for string in recipe.strings])
    if isinstance(source, File):
        return source._input(), spelled
    needs_dna = recipe.both_strands or recipe.iupac or recipe.kind == "dna_palindromes"
    return source._input(needs_dna), spelled


def spell(recipe: Recipe, strings: list[bytes | list[int]]) -> Spelled:
    return Spelled(
        recipe.kind,
        recipe.min_length or 1,
        recipe.max_length,
        recipe.both_strands,
        recipe.iupac,
        recipe.names,
        strings,
        recipe.fragments,
        recipe.command_line(),
    )


def give_warnings(notes: tuple[list[str], list[int]], dictionary: Dictionary) -> None:
    """The notes are warnings, and the numbers of the given patterns that occur nowhere."""
    (messages, unseen), recipe = notes, dictionary._recipe
    for message in messages:
        warn(message)
    if unseen:
        labels = list(dict.fromkeys(recipe.names)) or recipe.strings
        absent = list(dict.fromkeys(labels[number] for number in unseen))
        shown = [f"{label!r:.60}" for label in absent[:_SHOWN]] + ["..."] * (len(absent) > _SHOWN)
        warn(
            f"{len(absent)} of {len(set(labels))} {recipe.kind} "
            f"{'occurs' if len(absent) == 1 else 'occur'} nowhere in the input: {', '.join(shown)}"
        )


def _source(given: Input) -> Text | File:
    if isinstance(given, Text | File):
        return given
    if isinstance(given, os.PathLike):
        return File(given)
    if _is_file_name(given):
        raise ValueError(
            f"{given!r} looks like a file's name; say idm.File({given!r}), or idm.Text({given!r}) "
            "if it is the text itself"
        )
    if isinstance(given, list | tuple) and given and all(map(_is_file_name, given)):
        raise ValueError(
            "this list looks like names of files; say idm.File(*names), or idm.Text(words) if "
            "they are the text itself"
        )
    return Text(given)


def _is_file_name(given: object) -> bool:
    if isinstance(given, os.PathLike):
        return True
    if not isinstance(given, str | bytes) or len(given) > _LONGEST_NAME:
        return False
    name = given if isinstance(given, str) else given.decode(errors="replace")
    return "\n" not in name and (_ENDING.search(name) is not None or os.path.isfile(name))


def _spell_string(string: Pattern, source: Text | File) -> bytes | list[int]:
    if isinstance(source, File):
        if isinstance(string, tuple):
            raise TypeError("a pattern for a file must be a str or bytes, not a list")
        return string.encode() if isinstance(string, str) else string
    match source._unit, string:
        case "char", str(characters):
            return list(map(ord, characters))
        case "byte", bytes(letters):
            return list(letters)
        case "token", str(words):
            return _tokens.join(words.split()).encode()
        case "token", tuple(tokens):
            return _tokens.join(tokens).encode()
    raise TypeError(f"the pattern {string!r:.60} is not of the same type as {source!r}")
