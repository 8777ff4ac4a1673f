"""Letters in memory."""

from collections.abc import Sequence
from typing import Any, final, get_args

import numpy as np
from numpy.typing import NDArray

from idm import _native, _tokens
from idm._arguments import Alphabet, amount, check_choice, wrong_type
from idm._windows import Many, integers

Letters = str | bytes | bytearray | Sequence[str] | Many

_PLURALS = {"char": "characters", "byte": "bytes", "token": "tokens"}


@final
class Text:
    """Letters in memory: a `str`, `bytes`, an array of integers or a list of words.

    They are copied as they stand, with no normalisation and no folding of case. Most calls take
    them bare too; this class says that a `str` is no file's name, or that it is DNA.

    With `alphabet="dna"`, no k-mer, square or palindrome holds a letter other than ACGTU, of
    either case. The default is `"any"`, unless the dictionary is for DNA alone and all letters
    are ACGTUN.

    >>> idm.Index("ACNGT", idm.kmers(2)).distinct(0, 5)
    4
    >>> idm.Index(idm.Text("ACNGT", alphabet="dna"), idm.kmers(2)).distinct(0, 5)
    2
    """

    __slots__ = ("_alphabet", "_letters", "_unit", "_vocabulary")

    def __init__(self, letters: Letters, *, alphabet: Alphabet | None = None) -> None:
        self._letters: NDArray[Any]
        self._alphabet, self._vocabulary = alphabet, ""
        if isinstance(letters, str):
            self._unit, self._letters = "char", _code_points(letters)
        elif isinstance(letters, bytes | bytearray):
            self._unit, self._letters = "byte", np.frombuffer(bytes(letters), np.uint8)
        else:
            self._unit = "token"
            self._letters, self._vocabulary = _numbered(letters)
        if alphabet is not None:
            check_choice("alphabet", alphabet, get_args(Alphabet))
        if alphabet == "dna" and self._unit == "token":
            raise ValueError("DNA must be a str or bytes, not words or integers")

    def __len__(self) -> int:
        return len(self._letters)

    def __repr__(self) -> str:
        dna = " of DNA" if self._alphabet == "dna" else ""
        return f"<idm.Text of {amount(len(self), _PLURALS[self._unit])}{dna}>"

    def _input(self, needs_dna: bool) -> _native.Input:
        is_dna, is_rna = self._alphabet == "dna", False
        if needs_dna and self._unit != "token":
            # Any letter past a byte is as good as any other that is no base.
            upper = np.minimum(self._letters, 255).astype(np.uint8).tobytes().upper()
            is_dna |= self._alphabet is None and not upper.translate(None, b"ACGTUN")
            is_rna = b"U" in upper and b"T" not in upper
        alphabet = "dna" if is_dna else "any"
        return _native.Input.text(self._letters, self._unit, self._vocabulary, alphabet, is_rna)


def _code_points(string: str) -> NDArray[Any]:
    if string.isascii():
        return np.frombuffer(string.encode(), np.uint8)
    return np.frombuffer(string.encode("utf-32-le", "surrogatepass"), "<u4").astype(np.uint32)


def _numbered(tokens: Any) -> tuple[NDArray[np.uint32], str]:
    if not isinstance(tokens, Sequence):
        if not getattr(tokens, "shape", ()):
            raise wrong_type("a text", "a str, bytes, integers or a list of words", tokens)
        tokens = np.asanyarray(tokens)
    if len(tokens) and isinstance(tokens[0], str):
        return _tokens.number_words(tokens)
    return _tokens.number_ids(integers("a text that is not words", tokens))
