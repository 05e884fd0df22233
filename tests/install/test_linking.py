"""Other projects build against the installed library, and against the firmware's sources."""

import re
import shlex

import pytest

from tests.support.installed import EXAMPLES, run

JAM = EXAMPLES / "embed"


def build_with_cmake(source, folder, *definitions):
    run("cmake", "-GNinja", "-S", source, "-B", folder, *definitions)
    run("ninja", "-C", folder, "-j2")


def check_the_jam(output):
    assert float(re.search(r"turns at (\d+) rpm", output)[1]) == pytest.approx(600, abs=3)
    assert "the drive shows ER.630." in output


@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -std=c++20 -xc++"])
def test_the_example_builds_with_pkg_config(prefix, tmp_path, compiler):
    flags = run("pkg-config", "--cflags", "--libs", "servoloom",
                PKG_CONFIG_PATH=prefix / "lib/pkgconfig")
    run(*compiler.split(), "-Wall", "-Wpedantic", "-Werror", JAM / "jam.c", *shlex.split(flags),
        "-o", tmp_path / "jam")
    check_the_jam(run(tmp_path / "jam", cwd=tmp_path, LD_LIBRARY_PATH=prefix / "lib"))


def test_the_example_builds_with_cmake(prefix, tmp_path):
    build_with_cmake(JAM, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    check_the_jam(run(tmp_path / "jam", cwd=tmp_path))


def test_the_library_exports_its_header_and_no_more(prefix):
    library = prefix / "lib/libservoloom.so"
    header = (prefix / "include/servoloom/servoloom.h").read_text()
    exported = re.findall(r" [^A] (\w+)", run("nm", "-D", "--defined-only", library))
    assert set(exported) == set(re.findall(r"(svl_\w+)\(", header))
    assert "[libservoloom.so.0]" in run("readelf", "-d", library)


@pytest.mark.second_build
def test_the_firmware_alone_needs_only_a_compiler(tmp_path):
    example = EXAMPLES / "firmware_alone"
    build_with_cmake(example, tmp_path, "-DCMAKE_BUILD_TYPE=None")
    assert not re.search("python|pkg.?config|node", (tmp_path / "CMakeCache.txt").read_text(), re.I)
    # 10000 counts at 20 a period, and half of each ramp of 20 periods.
    assert int(re.search(r"\d+", run(tmp_path / "move"))[0]) == pytest.approx(520, abs=2)

    build_with_cmake(example, tmp_path, "-DSVL_MODELS=cs")
    assert run(tmp_path / "tables").startswith("cs needs ")
