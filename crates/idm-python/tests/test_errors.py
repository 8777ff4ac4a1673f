"""Bad input raises the fitting built-in exception, with its cause."""

import gzip
from pathlib import Path

import numpy as np
import pytest

import idm
import naive

PAIRS = idm.kmers(2)


@pytest.mark.parametrize(
    ("start", "end", "error", "cause"),
    [
        (-1, 3, IndexError, "negative"),
        (3, 2, ValueError, "ends before it starts"),
        (0, 7, IndexError, "out of range"),
        (0, 2**70, IndexError, "out of range"),
        ([0, -2], [1, 3], IndexError, "-2:3"),
        ([0, 4], [1, 3], ValueError, "4:3"),
        (np.array([0], "u8"), np.array([2**64 - 1], "u8"), IndexError, "out of range"),
        ([0, 1], [2, 3, 4], ValueError, "differ in length"),
        (0.0, 3, TypeError, "integers"),
        (np.array([0.0]), [3], TypeError, "float64"),
        ([[0]], [[3]], ValueError, "one dimension"),
        (None, 3, TypeError, "integers"),
    ],
)
def test_bad_windows(start, end, error, cause):
    index, dynamic = idm.Index("abcabd", PAIRS), idm.Dynamic("abcabd")
    for call in (index.distinct, index.count, index.exists, dynamic.distinct, dynamic.add):
        with pytest.raises(error, match=cause):
            call(start, end)
    assert len(dynamic) == 0


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: idm.kmers(0), ValueError, "k must be"),
        (lambda: idm.kmers(2.5), TypeError, "integer"),
        (lambda: idm.patterns("ACGT"), TypeError, "list of strings"),
        (lambda: idm.patterns([""]), ValueError, "empty"),
        (lambda: idm.Index("ACGT", idm.patterns(["AXG"], iupac=True)), ValueError, "IUPAC"),
        (lambda: idm.Index("prose", idm.patterns(["AN"], iupac=True)), ValueError, "DNA"),
        (lambda: idm.Index("abc", idm.patterns([b"a"])), TypeError, "same type"),
        (lambda: idm.Index("abc", idm.fragments(1, 9)), IndexError, "out of range"),
        (lambda: idm.Index([0.5], PAIRS), TypeError, "integers"),
        (lambda: idm.Index("abc", PAIRS, method="best"), ValueError, "links"),
        (lambda: idm.Index("abc", PAIRS, method="boundary"), ValueError, "squares"),
        (lambda: idm.Index("abc", PAIRS).count_by_pattern(0, 1), ValueError, "strings"),
        (lambda: idm.complexity("genome.fa", measures="entropy"), ValueError, "trifonov"),
        (lambda: idm.profile("genome.fa", PAIRS, window=0), ValueError, "window"),
        (lambda: idm.File("genome.fa", unit="page"), ValueError, "unit"),
        (lambda: idm.Index("genome.fa", PAIRS), ValueError, "idm.File"),
        (lambda: idm.profile("ACGTACGT", PAIRS), FileNotFoundError, "idm.Text"),
        (lambda: idm.Index(Path("absent.fa"), PAIRS), FileNotFoundError, "absent.fa"),
        (lambda: idm.profile(".", PAIRS), OSError, "folder|directory"),
        (lambda: idm.load("absent.idm"), FileNotFoundError, "absent.idm"),
        (lambda: idm.load("genome.fa"), ValueError, "genome.fa"),
        (lambda: idm.Index("abc", PAIRS).save("no/a.idm"), FileNotFoundError, "no/a.idm"),
        (lambda: idm.Index(Path("genome.fa"), PAIRS).distinct(0, 5), ValueError, "name a record"),
        (lambda: idm.Index("abc", PAIRS).distinct(0, 1, record="chr1"), ValueError, "chr1"),
        (lambda: idm.Index("abc", PAIRS).distinct(0, 1, record=1), IndexError, "no record 1"),
    ],
)
def test_bad_arguments(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_damaged_files():
    idm.Index(naive.seeded(2000), PAIRS).save("a.idm")
    saved = Path("a.idm").read_bytes()
    for damaged in (saved[:-9], saved[:1000] + bytes([saved[1000] ^ 1]) + saved[1001:]):
        Path("a.idm").write_bytes(damaged)
        with pytest.raises(ValueError, match=r"a\.idm"):
            idm.load("a.idm")
    Path("cut.gz").write_bytes(gzip.compress(Path("genome.fa").read_bytes())[:-30])
    with pytest.raises(ValueError, match=r"cut\.gz.*(truncated|damaged)"):
        idm.profile("cut.gz", PAIRS)


def test_a_passed_budget():
    text = idm.Text(naive.seeded(200_000))
    with pytest.raises(MemoryError, match="budget"):
        idm.Index(text, idm.substrings(), max_memory=2_000_000)
    with pytest.raises(MemoryError, match="budget"):
        idm.profile(text, PAIRS, window=5, step=1, max_memory=2_000_000)
    with pytest.raises(MemoryError, match="budget"):
        idm.Index(text, idm.substrings(max_length=90), max_memory=10**8).report(0, 200_000)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(UserWarning, match="1 of 2 patterns occurs nowhere.*'zz'") as caught:
        idm.Index("abc", idm.patterns(["ab", "zz"]))
    assert caught[0].filename == __file__
