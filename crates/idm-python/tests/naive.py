"""Seeded texts, and each dictionary by its definition."""

import random

import idm

CODES = {"R": "AG", "Y": "CT", "W": "AT", "N": "ACGT"}


def seeded(length, letters="ACGT", seed=0):
    return "".join(random.Random(seed).choices(letters, k=length))


def fibonacci(length):
    shorter, longer = "A", "AT"
    while len(longer) < length:
        shorter, longer = longer, longer + shorter
    return longer[:length]


TEXTS = {
    "random": seeded(48),
    "periodic": "CAG" * 7 + "T" + "CAG" * 6,
    "fibonacci": fibonacci(40),
    "thue-morse": "".join("AT"[place.bit_count() % 2] for place in range(40)),
    "unary": "A" * 30,
}


def windows(length, count=60):
    rng = random.Random(length)
    pairs = [sorted(rng.choices(range(length + 1), k=2)) for _ in range(count)]
    return [(0, 0), (0, length), (length, length), *map(tuple, pairs)]


def opposite(string):
    return string[::-1].translate(str.maketrans("ACGT", "TGCA"))


def matches(motif, string):
    pairs = zip(motif, string, strict=True)
    return len(motif) == len(string) and all(base in CODES.get(c, c) for c, base in pairs)


def where(is_pattern, name=lambda string: string):
    return lambda string: [name(string)] if is_pattern(string) else []


def canonical(string):
    return min(string, opposite(string))


def dictionaries(text):
    """Each dictionary, with a function that names the patterns of which a string is one."""
    strings = [text[:3], text[5:7], text[9:17], text[:3]]
    motifs = ["WN", "N" + text[3:5], text[0] + "NNN"]
    groups = {"one": strings[:2], "other": strings[1:3]}
    return {
        "kmers": (idm.kmers(3), where(lambda s: len(s) == 3)),
        "range": (idm.kmers(range(2, 6)), where(lambda s: 2 <= len(s) < 6)),
        "strands": (idm.kmers(4, both_strands=True), where(lambda s: len(s) == 4, canonical)),
        "substrings": (idm.substrings(), where(lambda s: True)),
        "filtered": (idm.substrings(min_length=3, max_length=9), where(lambda s: 3 <= len(s) <= 9)),
        "squares": (idm.squares(), where(lambda s: s == 2 * s[: len(s) // 2])),
        "palindromes": (idm.palindromes(), where(lambda s: s == s[::-1])),
        "dna_palindromes": (idm.dna_palindromes(), where(lambda s: s == opposite(s))),
        "patterns": (idm.patterns(strings), where(lambda s: s in strings)),
        "fragments": (idm.fragments([0, 5, 9], [3, 7, 17]), where(lambda s: s in strings)),
        "motifs": (
            idm.patterns(motifs, iupac=True),
            lambda s: [m for m in motifs if matches(m, s)],
        ),
        "groups": (idm.groups(groups), lambda s: [name for name in groups if s in groups[name]]),
    }


def occurrences(text, names_of, start, end):
    spans = [(first, last) for first in range(start, end) for last in range(first + 1, end + 1)]
    return [(first, last, name) for first, last in spans for name in names_of(text[first:last])]


def distinct(text, names_of, start, end):
    return len({name for _, _, name in occurrences(text, names_of, start, end)})


def kmers(text, k):
    return [tuple(text[start : start + k]) for start in range(len(text) - k + 1)]
