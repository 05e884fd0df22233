"""Embedded files, read back by a compiled program."""

import subprocess
from pathlib import Path

import pytest

from tools.embed import table_source

ROOT = Path(__file__).parents[2]
FILES = {
    "empty.css": b"",
    "every-byte.js": bytes(range(256)),
    'awkward "name" \u00b5.html': b'??/ "\\" \x001 */\r\n',
}
READER = """
#include "host/base/embedded.h"
#include <stdio.h>

int main(int count, char **arguments)
{
    const struct svl_embedded_file *file = svl_embedded_find(arguments[count - 1]);
    return file == NULL || fwrite(file->data, file->size + 1, 1, stdout) != 1;
}
"""


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    folder = tmp_path_factory.mktemp("embed")
    (folder / "table.c").write_text(table_source(FILES))
    (folder / "reader.c").write_text(READER)
    subprocess.run(["cc", "-std=c11", "-Wall", "-Werror", f"-I{ROOT}", "-o", "reader", "reader.c",
                    "table.c", ROOT / "host/base/embedded.c"], cwd=folder, check=True)
    return folder / "reader"


@pytest.mark.parametrize("path", FILES)
def test_a_file_comes_back_byte_for_byte_with_a_nul_after_it(reader, path):
    assert subprocess.check_output([reader, path]) == FILES[path] + b"\0"


def test_an_unknown_path_is_not_found(reader):
    assert subprocess.run([reader, "empty"]).returncode == 1
