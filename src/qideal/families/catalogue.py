"""Every family with a finite group, shipped with the package so that one model needs no Singular.

``make catalogue`` writes catalogue.json afresh from the pipeline.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from qideal.algebra.ideal import Ideal
from qideal.families.result import Family, family_from_json
from qideal.families.weights import image, vanishes_at
from qideal.storage import FORMAT, read_json, to_json, write_files
from qideal.walks.curve import TORSION_BOUND
from qideal.walks.steps import DIAGONAL

PATH = Path(__file__).with_suffix(".json")


class Oriented(NamedTuple):
    """A family or its reflection."""

    family: Family
    reflected: bool
    ideal: Ideal


@functools.cache
def families() -> tuple[Family, ...]:
    return tuple(map(family_from_json, read_json(PATH)["families"]))


@functools.cache
def oriented() -> tuple[Oriented, ...]:
    """Return each family, followed by its reflection if that is different."""
    both = []
    for family in families():
        both.append(Oriented(family, False, family.ideal))
        if family.symmetries[DIAGONAL.name] != family.name:
            both.append(Oriented(family, True, image(both[-1].ideal, DIAGONAL)))
    return tuple(both)


def holding(weights: Sequence[Any]) -> list[Oriented]:
    """Return the families and reflections that hold an interesting model."""
    return [entry for entry in oriented() if vanishes_at(entry.ideal, weights)]


def generate() -> str:
    """Return the text of catalogue.json, computed."""
    from qideal.families.pipeline import compute

    tables = [compute(n, "torsion") for n in range(2, TORSION_BOUND + 1)]
    new = [family for table in tables for family in table if family.group_order == 2 * table.n]
    return to_json({"format": FORMAT, "families": [family.to_json() for family in new]})


if __name__ == "__main__":
    write_files(PATH.parent, {PATH.name: generate()})
