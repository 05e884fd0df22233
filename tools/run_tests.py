"""Runs the C unit tests, pytest and the browser tests, and closes with one line that counts all."""

import argparse
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    tags = {child.tag for child in case}
    if tags & {"failure", "error"}:
        return "failed"
    return "skipped" if "skipped" in tags else "passed"


def run(command: list[str], report: Path) -> Counter[str]:
    """Counts the JUnit report that the command writes. A runner that breaks down is a failure."""
    report.unlink(missing_ok=True)
    status = subprocess.run(command, check=False).returncode
    if not report.exists():
        return Counter(failed=1)
    counts = Counter(outcome(case) for case in ElementTree.parse(report).iter("testcase"))
    if status != 0:
        counts["failed"] = max(counts["failed"], 1)
    return counts


def closing_line(counts: Counter[str]) -> str:
    line = f"{counts['passed']} passed, {counts['failed']} failed"
    return f"{line}, {counts['skipped']} skipped" if counts["skipped"] else line


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder that holds the unit tests")
    build = parser.parse_args().build.resolve()
    cores = len(os.sched_getaffinity(0))
    ctest_report, pytest_report = build / "ctest.xml", build / "pytest.xml"
    ctest = ["ctest", "--test-dir", str(build), f"-j{cores}", "--output-on-failure",
             "--no-tests=error", "--output-junit", str(ctest_report)]
    pytest = [sys.executable, "-m", "pytest", "-q", f"-n{cores}", f"--junitxml={pytest_report}"]
    browser_report = build / "browser.xml"
    browser = ["node", "studio/scripts/test.js", f"--junit={browser_report}"]
    counts = run(ctest, ctest_report) + run(pytest, pytest_report) + run(browser, browser_report)
    print(closing_line(counts))
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
