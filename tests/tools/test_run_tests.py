"""The closing count of `make test` must never hide a failure."""

import sys

import pytest

from tools.run_tests import closing_line, run

PASSED = "<testcase><system-out/></testcase>"


def count(folder, cases, status):
    """The closing line after a runner that reports the cases, if any, and exits with the status."""
    report = folder / "report.xml"
    report.write_text(f"<testsuite>{PASSED * 9}</testsuite>")
    write = f"open({str(report)!r}, 'w').write('<testsuite>{cases}</testsuite>')" if cases else "0"
    return closing_line(run([sys.executable, "-c", f"{write}; exit({status})"], report))


@pytest.mark.parametrize("cases, status, line", [
    (PASSED * 2, 0, "2 passed, 0 failed"),
    (PASSED + "<testcase><skipped/></testcase>", 0, "1 passed, 0 failed, 1 skipped"),
    ("<testcase><failure/></testcase><testcase><error/></testcase>", 1, "0 passed, 2 failed"),
])
def test_each_outcome_is_counted(tmp_path, cases, status, line):
    assert count(tmp_path, cases, status) == line


def test_a_runner_that_breaks_down_after_passing_tests_is_a_failure(tmp_path):
    assert count(tmp_path, PASSED, 3) == "1 passed, 1 failed"


def test_the_report_of_an_earlier_run_is_not_counted(tmp_path):
    assert count(tmp_path, "", 0) == "0 passed, 1 failed"
