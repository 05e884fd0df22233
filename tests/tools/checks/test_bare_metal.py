"""The bare-metal check, on small programs that are really compiled and linked for Cortex-M4F."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools.checks import bare_metal

pytestmark = pytest.mark.cross_compiler

TOOLCHAIN = Path(__file__).parents[3] / "cmake/cortex_m4f_toolchain.cmake"
FLAGS = re.search(r'CMAKE_C_FLAGS_INIT "(.+)"', TOOLCHAIN.read_text())[1]
HEADERS = ["math.h", "stdint.h", "stdio.h", "stdlib.h", "string.h", "time.h"]


def check(folder, **sources):
    """The faults that the check prints for the sources, given by name."""
    for name, text in sources.items():
        (folder / f"{name}.c").write_text("".join(f"#include <{h}>\n" for h in HEADERS) + text)
        subprocess.run(["arm-none-eabi-gcc", *FLAGS.split(), "-O2", "-c", f"{name}.c"],
                       cwd=folder, check=True)
    result = subprocess.run(
        [sys.executable, bare_metal.__file__, "--compiler=arm-none-eabi-gcc", f"--flags={FLAGS}",
         "--nm=arm-none-eabi-nm", "--image=image.elf", *(f"{name}.o" for name in sources)],
        cwd=folder, capture_output=True, text=True)
    assert result.returncode == (1 if result.stderr else 0)
    return result.stderr.splitlines()


def test_float_maths_long_integers_and_constant_tables_pass(tmp_path):
    assert check(
        tmp_path,
        table='const char *const names[] = {"a", "b"};',
        loop="""
            extern const char *const names[];
            size_t length(int at) { return strlen(names[at]); }
            float mean(int64_t sum, int64_t count) { return sinf((float)(sum / count)); }
        """) == []


def test_the_heap_is_caught(tmp_path):
    assert check(tmp_path, a="void *f(void) { return malloc(4); }") == ["a.o: the heap: malloc"]


def test_the_heap_is_caught_behind_a_library_function(tmp_path):
    [fault] = check(tmp_path, a="char *f(const char *text) { return strdup(text); }")
    assert re.fullmatch(r"a\.o: the heap: strdup -> .*malloc.*", fault)


def test_a_system_call_is_caught_behind_a_library_function(tmp_path):
    fault = check(tmp_path, a="time_t f(void) { return time(NULL); }")[0]
    assert re.fullmatch(r"a\.o: an operating system call.*: time -> .*_gettimeofday", fault)


def test_a_function_that_newlib_lacks_is_caught(tmp_path):
    [fault] = check(tmp_path, a="int usleep(unsigned); int f(void) { return usleep(1); }")
    assert re.fullmatch(r"a\.o: an operating system call.*: usleep", fault)


@pytest.mark.parametrize("source, helper", [
    ("double f(double x) { return x * x; }", "__aeabi_dmul"),
    ("double f(float x) { return x; }", "__aeabi_f2d"),
    ("int f(double x) { return x < 1; }", "__aeabi_dcmplt"),
    ("int f(double x) { return (int)x; }", "__aeabi_d2iz"),
])
def test_double_arithmetic_is_caught(tmp_path, source, helper):
    assert check(tmp_path, a=source) == [f"a.o: double precision: {helper}"]


@pytest.mark.parametrize("source, entry", [
    ("int64_t f(float x) { return (int64_t)x; }", "__aeabi_f2lz"),
    ("double f(double x) { return sin(x); }", "sin"),
])
def test_double_arithmetic_is_caught_behind_a_library_function(tmp_path, source, entry):
    [fault] = check(tmp_path, a=source)
    assert fault.startswith(f"a.o: double precision: {entry} -> ")


@pytest.mark.parametrize("source", [
    "int count;",
    "int count = 1;",
    'const char *count[] = {"the pointers are not constant"};',
    "static int count; int f(void) { return ++count; }",
    "int f(void) { static int count; return ++count; }",
])
def test_a_mutable_global_is_caught(tmp_path, source):
    [fault] = check(tmp_path, a=source)
    assert fault.startswith("a.o: a mutable global: count")


def test_each_file_that_wants_a_symbol_is_named_but_not_its_callers(tmp_path):
    assert check(
        tmp_path,
        a="void a(void *p) { free(p); }",
        b="void b(void *p) { free(p); }",
        c="void a(void *p); void c(void *p) { a(p); }",
    ) == ["a.o: the heap: free", "b.o: the heap: free"]


def test_a_failed_link_fails_with_the_words_of_the_linker(tmp_path):
    faults = check(tmp_path, a="void f(void) {}", b="void f(void) {}")
    assert "multiple definition" in "".join(faults)
