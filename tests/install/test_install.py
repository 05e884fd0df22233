"""`make install`, `make uninstall` and the Debian package."""

import json
import re
import shutil

from tests.support.installed import EXAMPLES, ROOT, files_in, make, run


def plays_a_scenario(prefix, folder):
    scenario = shutil.copy(prefix / "share/doc/servoloom/examples/scenarios/speed.yaml", folder)
    run(prefix / "bin/servoloom", "run", scenario, "--plot=plot.html", cwd=folder)
    return "shaft.speed_rpm" in (folder / "plot.html").read_text()


def test_the_installed_program_runs_outside_the_checkout(prefix, tmp_path):
    assert plays_a_scenario(prefix, tmp_path)
    assert files_in(prefix / "share/doc/servoloom/examples") <= files_in(EXAMPLES)


def test_uninstall_removes_what_install_brought_and_nothing_else(tmp_path):
    prefix = make("install", tmp_path / "a folder")
    others = {"bin/other", "share/doc/servoloom/docs/my notes.txt"}
    for other in others:
        (prefix / other).touch()
    make("uninstall", tmp_path / "a folder")
    assert files_in(prefix) == others
    assert not (prefix / "include/servoloom").exists()
    assert (prefix / "include").is_dir()


def test_each_bundled_package_has_its_licence(prefix):
    notices = (prefix / "share/doc/servoloom/copyright").read_text()
    bundled = json.loads((ROOT / "studio/package.json").read_text())["dependencies"]
    del bundled["esbuild"]
    for name, version in bundled.items():
        assert re.search(rf"^{name} {version}\n=+\n[^=]*Copyright[^=]*Permission", notices, re.M)


def test_the_package_names_its_dependencies_and_runs_when_unpacked(prefix, tmp_path):
    run("cpack", "-B", tmp_path, "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=gzip", cwd=ROOT / "build")
    package, = tmp_path.glob("servoloom_*.deb")
    depends = re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", package, "Depends"))
    assert {"libc6", "libyaml-0-2", "libxml2", "libinih1", "libcjson1", "libmodbus5",
            "libcivetweb1"} <= set(depends)
    assert all(" root/root " in line for line in run("dpkg-deb", "-c", package).splitlines())
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert files_in(tmp_path / "root/usr") == files_in(prefix)
    assert plays_a_scenario(tmp_path / "root/usr", tmp_path)
