"""Runs what a page shows: its `sh` blocks in order, in one shell, and its scenarios and machines.

The shell has a folder and a network of its own, so a page may name any file and port. No process
outlasts it.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tools.docs.pages import ROOT, blocks

PATIENCE_S = 600
APART = ["unshare", "--map-root-user", "--net", "--pid", "--kill-child", "--mount-proc"]
SERVER = re.compile(r"((?:build/)?servoloom serve (?!.* -- ).*?)( &| & sleep 1)?(\s+#.*)?",
                    re.DOTALL)
REFUSAL = re.compile(r"# .*\bstatus 1$")
PROMISE = re.compile(r"(.*?)\s+# prints (.*)", re.DOTALL)

# A server lasts until the page starts the next one.
PRELUDE = """
set -euo pipefail
ip link set lo up
server=
stop_server() { [[ -z $server ]] || { kill "$server"; wait "$server"; server=; }; }
trap stop_server EXIT
start_server() {
    : >.ready
    "$@" >.ready &
    server=$!
    until grep -q 'servoloom: ready' .ready; do kill -0 "$server"; sleep 0.02; done
}
curl() { command curl --silent --show-error --fail-with-body --noproxy '*' "$@"; }
home=$PWD
"""

# What stands in for the reader's own files.
STAND_INS = {
    "vendor.xml": "examples/import/drive.xml",
    "vendor.eds": "examples/import/drive.eds",
    "scenarios": "examples/scenarios",
}
# It keeps no cycle, so a stall of the host cannot fail a page that serves in real time.
MASTER = f"""#!{sys.executable}
import sys
from examples.ecmaster import Master, Wire
Master(Wire.open(sys.argv[1])).to_preop()
"""


def shell_of_command(command: str) -> Iterator[str]:
    yield f"echo {shlex.quote('$ ' + command)}"
    if "servoloom serve" in command:
        yield "stop_server"
    if server := SERVER.fullmatch(command):
        yield f"start_server {server[1]}"
    elif promise := PROMISE.fullmatch(command):
        yield f"{{ {promise[1]}; }} 2>&1 | tee .output"
        yield f"grep -qwF -- {shlex.quote(promise[2])} .output"
    elif REFUSAL.search(command):
        yield f"if {{ {command}\n}}; then false; else test $? = 1; fi"
    else:
        yield command


def commands_in(text: str) -> Iterator[str]:
    """A line that is indented goes on with the command before it."""
    return filter(None, map(str.strip, re.split(r"\n(?=\S)", text)))


def shell_of_page(page: Path, folder: Path) -> Iterator[str]:
    for number, block in enumerate(block for block in blocks(page) if not block.is_excused):
        if block.language == "sh":
            for command in commands_in(block.text):
                yield from shell_of_command(command)
            yield 'cd "$home"'
        elif block.language == "yaml":
            named = re.match(r"# (\S+\.yaml)\n", block.text)
            name = named[1] if named else f"block-{number}.yaml"
            (folder / name).write_text(block.text)
            if re.search("^steps:", block.text, re.MULTILINE):
                yield from shell_of_command(f"servoloom run {name}")
            elif re.search("^drives:", block.text, re.MULTILINE):
                yield from shell_of_command(f"servoloom serve {name} -- true")


def furnish(folder: Path, program: Path) -> None:
    """Like a checkout that has been built."""
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("*.pyc"))
    (folder / "build").mkdir()
    (folder / "build/servoloom").symlink_to(program)
    for name, target in (STAND_INS | {"tools": str(ROOT / "tools")}).items():
        (folder / name).symlink_to(target)
    (folder / "master").write_text(MASTER)
    (folder / "master").chmod(0o755)


def failure_of(page: Path, program: Path) -> str | None:
    """The end of the shell's output, if a command has failed."""
    with tempfile.TemporaryDirectory() as name, tempfile.TemporaryFile("w+") as output:
        folder = Path(name)
        furnish(folder, program)
        script = PRELUDE + "\n".join(shell_of_page(page, folder))
        environment = os.environ | {"PATH": f"{folder / 'build'}:{os.environ['PATH']}:/sbin"}
        status = subprocess.run(
            ["timeout", "--signal=KILL", str(PATIENCE_S), *APART, "bash", "-c", script],
            cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
            check=False).returncode
        output.seek(0)
        return f"{output.read()[-2000:]}\nThat ended with status {status}." if status else None
