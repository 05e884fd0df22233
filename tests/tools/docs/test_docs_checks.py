"""The checks of the docs find what they are for."""

import csv
import re
import subprocess
from collections import Counter

import pytest

from tests.support.server import PROGRAM
from tools.docs.commands import APART, failure_of
from tools.docs.models import model_pages, spans
from tools.docs.pages import dead_links


def page_of(tmp_path, text):
    (tmp_path / "page.md").write_text(text)
    return tmp_path / "page.md"


def test_a_link_needs_its_file_and_its_heading(tmp_path):
    page = page_of(tmp_path, "# `tune` and more\n[a](#tune-and-more) [b](page.md#less) [c](gone.md)"
                             " [d](https://example.org/x)\n```\n# less\n[e](nowhere)\n```\n")
    assert list(dead_links(page)) == ["page.md has no heading for #less", "there is no gone.md"]


@pytest.mark.parametrize("text, fails", [
    ("```sh\nservoloom models  # prints ballscrew\n```", False),
    ("```sh\nservoloom models  # prints trebuchet\n```", True),
    ("```sh\nservoloom juggle\ntrue\n```", True),
    ("```sh\nfalse  # with status 1\n```", False),
    ("```sh\ntrue  # with status 1\n```", True),
    ("<!-- not run: it would fail -->\n```sh\nfalse\n```", False),
    ("```sh\nservoloom serve --model none & sleep 1\n```", True),
    ("```sh\nservoloom serve --clock lockstep \\\n  --slcan ./can\n```\n```sh\nls can\n```", False),
    ("```yaml\ndrives: [{model: cs}]\nsteps: [{expect: {alarm: A.01}}]\n```", True),
])
def test_a_page_fails_with_its_commands(tmp_path, text, fails):
    if subprocess.run([*APART, "true"], capture_output=True).returncode != 0:
        pytest.skip("this kernel allows no user namespace")
    assert (failure_of(page_of(tmp_path, text + "\n"), PROGRAM) is not None) == fails


def test_only_three_or_more_neighbours_become_a_range():
    assert spans(list("abcegh"), list("abcdefgh")) == "a to c, e, g, h"


def test_a_page_counts_the_rows_that_the_program_lists(servoloom):
    for page, text in model_pages():
        listing = servoloom("params", "list", "--model", page.stem).stdout
        listed = csv.DictReader(listing.splitlines())
        counted = re.findall(r"^\| `(\w+)` \| ([1-9]\d*) \|", text.split("## Counts")[1], re.M)
        assert Counter(row["effect"] for row in listed) == {key: int(n) for key, n in counted}
