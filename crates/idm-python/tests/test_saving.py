"""Pickles, and files shared with the command."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import idm
import naive

TEXT = naive.TEXTS["random"]
STARTS, ENDS = np.array(naive.windows(len(TEXT))).T


def copy(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("kind", naive.dictionaries(TEXT))
def test_indexes_and_dictionaries_pickle_and_save(kind):
    dictionary, _ = naive.dictionaries(TEXT)[kind]
    index = idm.Index(TEXT, dictionary)
    index.save("a.idm")
    for other in (copy(index), idm.Index(TEXT, copy(dictionary)), copy(idm.load("a.idm"))):
        assert repr(other).startswith(repr(index).removesuffix(">"))  # a file adds its method
        assert other.distinct(STARTS, ENDS).tolist() == index.distinct(STARTS, ENDS).tolist()
        assert other.count(STARTS, ENDS).tolist() == index.count(STARTS, ENDS).tolist()


def test_a_dynamic_dictionary_pickles_with_its_changes():
    dynamic = idm.Dynamic(TEXT, idm.kmers(2))
    dynamic.remove(0, 2)
    dynamic.add(3, 9)
    assert copy(dynamic).distinct(STARTS, ENDS).tolist() == dynamic.distinct(STARTS, ENDS).tolist()


def test_an_index_may_replace_the_file_that_it_came_from():
    idm.Index(TEXT, idm.squares()).save("a.idm")
    index = idm.load("a.idm")
    index.save("a.idm")
    assert index.distinct(0, 48) == idm.load("a.idm").distinct(0, 48) > 0


@pytest.mark.parametrize(
    ("options", "dictionary"),
    [
        ("--kmers 5-8 --both-strands", idm.kmers(range(5, 9), both_strands=True)),
        ("--squares", idm.squares()),
        ("-p GANTC -p TTAGGG --iupac", idm.patterns(["GANTC", "TTAGGG"], iupac=True)),
    ],
)
def test_the_command_and_python_open_each_others_files(command, options, dictionary):
    rows = command(f"distinct genome.fa {options} -w 700")
    records, starts, ends, counts = zip(*[(r, *map(int, rest)) for r, *rest in rows], strict=True)
    assert idm.profile("genome.fa", dictionary, window=700)["distinct"].tolist() == list(counts)

    command(f"index genome.fa {options} -o theirs.idm")
    assert idm.load("theirs.idm").distinct(starts, ends, record=records).tolist() == list(counts)
    idm.Index(Path("genome.fa"), dictionary).save("ours.idm")
    assert command("distinct ours.idm -w 700") == rows


def test_the_command_reads_the_words_of_an_index(command):
    idm.Index(["to", "be", "to", "be"], idm.patterns(["to be"])).save("words.idm")
    assert [row[3:] for row in command("report words.idm")] == [
        ["0", "2", "to be"],
        ["2", "4", "to be"],
    ]
