"""The examples of the docstrings, the README and the manual run, and print what they show."""

import doctest
import re
from pathlib import Path

import pytest

import idm

PACKAGE = Path(__file__).parents[1]
PAGES = [PACKAGE / "README.md", PACKAGE.parents[1] / "docs/python.md"]


def failures(name, text):
    examples = doctest.DocTestParser().get_doctest(text, {"idm": idm}, name, name, 0)
    assert examples.examples, f"{name} has no example"
    return doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples).failed


def documented():
    yield pytest.param("idm", idm, id="idm")
    for name in idm.__all__:
        item = getattr(idm, name)
        yield pytest.param(name, item, id=name)
        for member in vars(item) if isinstance(item, type) else ():
            if not member.startswith("_"):
                yield pytest.param(member, getattr(item, member), id=f"{name}.{member}")


@pytest.mark.parametrize(("name", "item"), list(documented()))
def test_docstrings(name, item):
    assert failures(name, item.__doc__) == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page):
    """The manual's last task starts a Dask cluster of local processes."""
    blocks = re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL)
    assert failures(page.name, "\n".join(blocks)) == 0
