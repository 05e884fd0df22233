"""`servoloom run`: the trace, the plot page and the JUnit report."""

import csv
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from tests.support.scenarios import AT_600_RPM, save

ALL_REPORTS = ("--trace=t.csv", "--plot=p.html", "--junit=j.xml")
AWKWARD = "=<script>&\"1\",'速'"


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = []
        self.text = ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def all(self, wanted):
        return [attributes for tag, attributes in self.tags if tag == wanted]


def test_the_trace_has_each_shaft_and_each_expected_signal_every_millisecond(servoloom, tmp_path):
    path = save(tmp_path / "s.yaml", "wait: 0.005", "expect: {signal: h0b.00, equals: 0}",
                drives="[{model: aimotor, count: 2}]")
    assert servoloom("run", path, "--trace", "t.csv").returncode == 0
    rows = rows_of(tmp_path / "t.csv")
    shaft = ["shaft.speed_rpm", "shaft.position_rev", "shaft.torque_nm"]
    assert list(rows[0]) == ["time_s", *shaft, *(f"1/{name}" for name in shaft), "H0B_00"]
    assert [float(row["time_s"]) for row in rows] == [0, 0.001, 0.002, 0.003, 0.004, 0.005]


def test_the_traced_position_is_the_integral_of_the_traced_speed(servoloom, tmp_path):
    path = save(tmp_path / "s.yaml", *AT_600_RPM)
    assert servoloom("run", path, "--trace", "t.csv").returncode == 0
    rows = rows_of(tmp_path / "t.csv")
    turns = sum(float(row["shaft.speed_rpm"]) for row in rows) / 60 / 1000
    travel = float(rows[-1]["shaft.position_rev"]) - float(rows[0]["shaft.position_rev"])
    assert travel > 1 and travel == pytest.approx(turns, abs=0.01)


def test_tracing_every_tick_changes_no_value(servoloom, tmp_path):
    for name, period in ("coarse", 0.001), ("fine", 0.00003125):
        path = save(tmp_path / f"{name}.yaml", *AT_600_RPM,
                    top=f"trace: {{signals: [motor.current_q_a, DO1], period: {period}}}")
        assert servoloom("run", path, "--trace", f"{name}.csv").returncode == 0
    coarse = rows_of(tmp_path / "coarse.csv")
    assert list(coarse[0]) == ["time_s", "motor.current_q_a", "DO1"]
    assert rows_of(tmp_path / "fine.csv")[::32] == coarse


def test_several_scenarios_share_the_reports_and_lose_nothing(servoloom, tmp_path):
    save(tmp_path / "a.yaml", "wait: 0.002", "expect: {signal: H0C_00, equals: 2}")
    save(tmp_path / "b.yaml", "wait: 0.001", top="trace: [link.voltage_v]")
    result = servoloom("run", "a.yaml", "b.yaml", *ALL_REPORTS)
    assert result.returncode == 1
    assert result.stdout.endswith("1 passed, 1 failed\n")

    rows = rows_of(tmp_path / "t.csv")
    assert [(row["scenario"], row["H0C_00"], bool(row["link.voltage_v"])) for row in rows] == (
        3 * [("a.yaml", "1", False)] + 2 * [("b.yaml", "", True)])

    page = Page(tmp_path / "p.html")
    assert (len(page.all("section")), len(page.all("polyline"))) == (2, 5)
    assert "a.yaml:5: expected H0C_00 equal to 2, got 1" in page.text

    suite = ElementTree.parse(tmp_path / "j.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert [len(case.findall("failure")) for case in suite] == [1, 0]


def test_the_plot_of_a_long_trace_is_small_and_needs_no_other_file(servoloom, tmp_path):
    path = save(tmp_path / "s.yaml", *AT_600_RPM, "fault: {alarm:ER.630: true}", "wait: 2",
                top="trace: {period: 0.00003125}")
    assert servoloom("run", path, "--plot", "p.html").returncode == 0
    source = (tmp_path / "p.html").read_text()
    assert len(source) < 150_000
    assert not re.search(r"src=|href=|url\(|@import", source)
    assert {"class": "alarm"} in Page(tmp_path / "p.html").all("g")


def test_a_users_text_stays_text(servoloom, tmp_path):
    save(tmp_path / AWKWARD, "expect: {signal: H0C_00, equals: 9, drive: 1}",
         drives="[{model: aimotor}, {model: aimotor, alias: '=<i>,'}]")
    servoloom("run", AWKWARD, AWKWARD, *ALL_REPORTS)
    row = rows_of(tmp_path / "t.csv")[0]
    assert (row["scenario"], row["'=<i>,/H0C_00"]) == ("'" + AWKWARD, "2")
    page = Page(tmp_path / "p.html")
    assert AWKWARD in page.text and len(page.all("script")) == 1 and not page.all("i")
    assert ElementTree.parse(tmp_path / "j.xml").find(".//testcase").get("name") == AWKWARD


@pytest.mark.parametrize("junit, cause", [
    ("absent/j.xml", "No such file or directory"),
    (".", "Is a directory"),
    ("old.csv", "another output"),
    ("scenario", "also an input"),
    ("other.yaml", "a YAML file is an input"),
])
def test_an_unwritable_report_stops_the_run_and_harms_no_file(junit, cause, servoloom, tmp_path):
    save(tmp_path / "scenario", "wait: 0.001")
    (tmp_path / "old.csv").write_text("kept")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = servoloom("run", "scenario", "--trace=old.csv", "--plot=new.html", "--junit", junit)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_full_disk_is_an_error(servoloom, tmp_path):
    result = servoloom("run", save(tmp_path / "s.yaml", "wait: 0.001"), "--trace", "/dev/full")
    assert result.returncode == 2
    assert "No space left" in result.stderr
