"""Files that a release stored must open in every later release. Those in stored/ are frozen."""

import shutil
from pathlib import Path

import pytest

import qideal

FORMAT_1 = Path(__file__).parent / "stored" / "format-1"


@pytest.mark.parametrize(("name", "families"), [("direct", ["0"]), ("torsion", ["5a", "5b", "5c"])])
def test_tables_open_and_verify(name, families):
    path = FORMAT_1 / f"{name}.json"
    assert [family.name for family in qideal.load_families(path)] == families
    assert qideal.verify(path)


def test_checkpoints_are_resumed_from(tmp_path):
    shutil.copytree(FORMAT_1 / "checkpoints", tmp_path / "checkpoints")
    first = {}

    def note(stage, done, total):
        first.setdefault(stage, done)

    assert len(qideal.find_families(5, out=tmp_path, progress=note).families) == 3
    assert qideal.take_census(1, out=tmp_path, progress=note).finite == 23
    assert first["solving supports"] == first["taking the census"] == 1
