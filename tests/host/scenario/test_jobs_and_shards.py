"""`run --jobs` and `run --shard`."""

from xml.etree import ElementTree

import pytest

# The first is the longest, so that with several jobs it ends last.
WAITS_S = [3, 0.1, 0.3, 0.1, 0.2, 0.1, 0.1]
FAILING = 2


@pytest.fixture
def files(tmp_path):
    for number, wait_s in enumerate(WAITS_S):
        rpm = 100 * (number + 1)
        (tmp_path / f"s{number}.yaml").write_text(f"""
drives: [{{model: aimotor}}]
steps:
  - write: {{H02_00: 0, H06_03: {rpm}, H03_03: 1}}
  - wait: {wait_s}
  - expect: {{signal: shaft.speed_rpm, near: {-rpm if number == FAILING else rpm},
             tolerance: 20, within: 0.5}}
""")
    return [f"s{number}.yaml" for number in range(len(WAITS_S))]


def played(result):
    return [line.split()[1] for line in result.stdout.splitlines() if line[:4] in ("PASS", "FAIL")]


def test_any_number_of_jobs_gives_the_same_output_in_the_same_order(servoloom, files, tmp_path):
    def outputs(jobs):
        result = servoloom("run", *files, "--jobs", jobs, "--trace", "t.csv", "--plot", "p.html")
        assert played(result) == files
        return (result.returncode, result.stdout, result.stderr, (tmp_path / "t.csv").read_text(),
                (tmp_path / "p.html").read_text())

    one = outputs(1)
    assert one[0] == 1 and one[1].endswith("6 passed, 1 failed\n")
    assert outputs(3) == outputs(0) == outputs(50) == one


def test_shards_share_out_the_list_however_it_is_ordered(servoloom, files):
    orders = [files, files[::-1], files[3:] + files[:3]]
    shards = [played(servoloom("run", *order, "--shard", f"{number}/3"))
              for number, order in enumerate(orders, 1)]
    assert sorted(sum(shards, [])) == files
    assert sorted(map(len, shards)) == [2, 2, 3]


def test_an_empty_shard_passes_and_writes_its_reports(servoloom, files, tmp_path):
    result = servoloom("run", files[1], "--shard", "2/2", "--junit", "j.xml", "--trace", "t.csv")
    assert (result.returncode, result.stdout) == (0, "0 passed, 0 failed\n")
    assert ElementTree.parse(tmp_path / "j.xml").getroot().get("tests") == "0"


@pytest.mark.parametrize("shard", ["0/3", "4/3", "1", "1/0", "a/b", "1/2/3", "/"])
def test_a_shard_that_does_not_exist_is_refused(servoloom, files, shard):
    result = servoloom("run", *files, "--shard", shard)
    assert (result.returncode, result.stdout) == (2, "")
    assert "K from 1 to N" in result.stderr
