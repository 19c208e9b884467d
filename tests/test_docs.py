"""The commands in the README and docs print what the docs show. Doctest runs the Python examples."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from qideal import Ideal

from support import RESULTS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text() for page in PAGES)
SHOWN = re.findall(r"(?s)```console\n\$ (.*?)\n(.*?)```", TEXT)
LISTED = [
    (command.replace(r"\|", "|"), "...\n")
    for command in re.findall(r"(?m)^\| `(.*qideal .*?)` \|", PAGES[0].read_text())
]


@pytest.mark.parametrize(
    ("command", "shown"), [c for c in SHOWN + LISTED if "reproduce" not in c[0]], ids=lambda text: text[:30]
)
def test_a_command_prints_what_is_shown(tmp_path, command, shown):
    shutil.copytree(RESULTS / "n5", tmp_path / "results" / "n5")
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    result = subprocess.run(
        command, shell=True, cwd=tmp_path, env=os.environ | path, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    assert re.fullmatch(r"(?s:.*)".join(map(re.escape, shown.split("...\n"))), result.stdout), result.stdout


def test_the_samples_of_input_are_read():
    plain, both = re.findall(r"(?s)```text\n(.*?)```", (ROOT / "docs" / "input.md").read_text())
    singular, macaulay2 = (
        "\n".join(line[side] for line in both.splitlines()) for side in (slice(32), slice(32, None))
    )
    assert [len(Ideal(text).generators) for text in (plain, singular, macaulay2)] == [2, 2, 2]


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(RESULTS.rglob("*.md"))], ids=lambda page: str(page.relative_to(ROOT))
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)[#)]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
