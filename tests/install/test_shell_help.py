"""The manual page and the completion, as installed."""

import gzip
import re
import subprocess

import pytest

from tests.support.installed import ROOT, run


def test_the_manual_page_has_every_option_of_the_sources(prefix):
    source = gzip.decompress((prefix / "share/man/man1/servoloom.1.gz").read_bytes())
    page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou"], input=source,
                          capture_output=True, check=True)
    assert page.stderr == b""
    options = {option for file in (ROOT / "host").rglob("*.[ch]")
               for option in re.findall(r'\{"(--[a-z-]+)",', file.read_text())}
    assert "--ethercat" in options
    assert options <= set(re.findall(r"--[a-z-]+", page.stdout.decode()))


@pytest.mark.parametrize("line, offers", [
    ("se", ["serve"]),
    ("params re", ["restore"]),
    ("params get --pari", ["--parity"]),
    ("params get H06_03 --parity ", ["none", "even", "odd"]),
    ("serve --count 2 --modbus", ["--modbus-rtu", "--modbus-tcp"]),
    ("serve --model sv", ["sv3"]),
    ("serve --rig ball", ["ballscrew"]),
    ("serve --clock = lo", ["lockstep"]),
    ("serve --clock =", ["realtime", "lockstep"]),
    ("serve --count ", []),
    ("serve -- master --mo", []),
    ("run ", []),
])
def test_bash_completes(prefix, line, offers):
    script = """source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$(($# - 2))
        _servoloom; echo "${COMPREPLY[@]}" """
    completion = prefix / "share/bash-completion/completions/servoloom"
    words = ["servoloom", *line.split(" ")]
    assert run("bash", "-c", script, "bash", completion, *words).split() == offers
