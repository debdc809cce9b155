"""The manual's reference tables and the schema say what the code's tables say."""

import pytest

from tools.reference import generated_files

FILES = generated_files()


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_generated_file_is_up_to_date(path):
    assert path.read_text(encoding="utf-8") == FILES[path], "run: python -m tools.reference"
