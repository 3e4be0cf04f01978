"""Runs the examples in the README and the docs against a real server, each page in order.

A `pycon` block is a doctest, so the results that it shows are checked. A `python` block is a
script, which must run without an error. The blocks of a page share their variables.
"""

import doctest
import re
import textwrap
from contextlib import ExitStack
from pathlib import Path

import pytest

import spanforest

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^ *```(python|pycon)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def examples(text):
    for block in BLOCK.finditer(text):
        language, source = block.groups()
        if language == "pycon":
            found = doctest.DocTestParser().get_examples(source)
            assert found, f"a pycon block has no prompt:\n{source}"
        else:
            script = f"exec({textwrap.dedent(source)!r})"
            found = [doctest.Example(script, want="...", options={doctest.ELLIPSIS: True})]
        for example in found:
            example.lineno += text.count("\n", 0, block.start(2))
            yield example


@pytest.fixture
def redirected(client, address, monkeypatch):
    """Whatever address an example names, it reaches the test's server."""
    blocking, awaiting = spanforest.connect, spanforest.aio.connect
    with ExitStack() as clients:

        def connect(*_, **options):
            return clients.enter_context(blocking(**options | {"address": address}))

        def connect_async(*_, **options):
            return awaiting(**options | {"address": address})

        monkeypatch.setattr(spanforest, "connect", connect)
        monkeypatch.setattr(spanforest.aio, "connect", connect_async)
        yield


@pytest.mark.usefixtures("redirected")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_examples(page):
    found = list(examples(page.read_text()))
    test = doctest.DocTest(found, {"__name__": "__main__"}, page.name, str(page), 0, None)
    complaints = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    results = runner.run(test, out=complaints.append)
    assert results.failed == 0, "".join(complaints)
    assert results.attempted == len(found)
