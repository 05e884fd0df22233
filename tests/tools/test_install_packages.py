"""The installer, on a PATH where apt-get, sudo and id are stand-ins that install nothing real."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "tools/install_packages.sh"
PACKAGES = """\
# purposes package probe for
build      hammer  command  hammer
build,demo saw     command  saw
demo       drill   command  drill
test       python3 module   json
check      absent  module   no_such_module
"""
# Logs its verb and packages, and makes each package a command of that name.
APT_GET = """
words=()
for word in "$@"; do [[ $word == -* || $word == *=* ]] || words+=("$word"); done
echo "$DEBIAN_FRONTEND ${words[*]}" >>log
for package in "${words[@]:1}"; do ln -s id "$PATH/$package"; done
"""


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.bin = folder / "bin"
        self.bin.mkdir()
        for tool in ["dirname", "env", "grep", "ln"]:
            (self.bin / tool).symlink_to(shutil.which(tool))
        shutil.copy(SCRIPT, folder)
        (folder / "packages.txt").write_text(PACKAGES)
        (folder / "log").touch()
        self.add("id", "echo 0")
        self.add("apt-get", APT_GET)

    def add(self, command, script=""):
        (self.bin / command).write_text(f"#!/bin/bash\n{script}\n")
        (self.bin / command).chmod(0o755)

    def install(self, *purposes):
        result = subprocess.run(
            [self.folder / SCRIPT.name, *purposes], cwd=self.folder, capture_output=True,
            text=True, env={"PATH": str(self.bin), "PYTHON": sys.executable})
        return result.returncode, result.stderr

    def log(self):
        return (self.folder / "log").read_text().splitlines()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_only_what_the_purpose_lacks_is_named_and_installed(machine):
    machine.add("hammer")
    assert machine.install("build") == (0, "servoloom: installing: saw\n")
    assert machine.log() == ["noninteractive update", "noninteractive install saw"]


def test_a_package_with_two_purposes_is_installed_once(machine):
    assert machine.install("build", "demo") == (0, "servoloom: installing: hammer saw drill\n")


def test_with_nothing_lacking_it_needs_neither_apt_nor_root(machine):
    (machine.bin / "apt-get").unlink()
    machine.add("id", "echo 1000")
    machine.add("hammer")
    machine.add("saw")
    assert machine.install("build", "test") == (0, "")


def test_a_user_installs_through_sudo(machine):
    machine.add("id", "echo 1000")
    machine.add("sudo", 'echo sudo >>log; "$@"')
    assert machine.install("demo") == (0, "servoloom: installing through sudo: saw drill\n")
    assert machine.log()[-2:] == ["sudo", "noninteractive install saw drill"]


def test_a_user_without_sudo_is_given_the_command_for_root(machine):
    machine.add("id", "echo 1000")
    status, message = machine.install("demo")
    assert status == 1
    assert "no sudo" in message and "apt-get install saw drill" in message
    assert machine.log() == []


def test_another_distribution_is_told_what_it_lacks(machine):
    (machine.bin / "apt-get").unlink()
    status, message = machine.install("demo")
    assert status == 1
    assert "no apt-get" in message and "saw drill" in message


def test_a_failed_update_does_not_stop_the_installation(machine):
    machine.add("apt-get", f'[[ $* == *update ]] && exit 100\n{APT_GET}')
    assert machine.install("demo")[0] == 0
    assert machine.log() == ["noninteractive install saw drill"]


def test_a_failed_installation_fails(machine):
    machine.add("apt-get", "exit 100")
    status, message = machine.install("demo")
    assert status == 1
    assert "could not install" in message


def test_a_package_that_does_not_bring_what_was_lacking_fails(machine):
    status, message = machine.install("check")
    assert status == 1
    assert "installed, but not found" in message


def test_an_unknown_purpose_fails(machine):
    status, message = machine.install("tset")
    assert status == 1
    assert "no purpose 'tset'" in message
