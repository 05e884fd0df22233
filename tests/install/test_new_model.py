"""docs/adding-a-model.md, in a copy of the checkout."""

import shutil

import pytest

from tests.support.installed import ROOT, run


@pytest.mark.second_build
def test_a_folder_of_tables_becomes_a_drive(tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".git", "node_modules"))
    (copy / "studio/node_modules").symlink_to(ROOT / "studio/node_modules")
    shutil.copytree(copy / "examples/new_model/acme", copy / "models/acme")
    run("cmake", "--preset=release", "-DSVL_LTO=OFF", "-DCMAKE_BUILD_TYPE=None", cwd=copy)
    run("ninja", "-C", copy / "build", "servoloom")
    assert "PASS" in run("build/servoloom", "run", "examples/new_model/acme.yaml", cwd=copy)
