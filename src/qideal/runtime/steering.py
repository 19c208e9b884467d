"""A handle on the races and the thresholds, for tests and benchmarks.

A race shows only its winner, and a small ideal never reaches the path of a large one. Under a seed the
attempts of each race run one after another, in an order that the seed decides, and thresholds shrink.
"""

from __future__ import annotations

import contextlib
import random
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field


@dataclass
class Steering:
    #: None leaves the races and thresholds as they are.
    seed: int | None = None
    #: The names of the attempts that go first, and of the attempts and rules that are left out.
    favoured: Collection[str] = ()
    off: Collection[str] = ()
    #: Seconds that an attempt has to itself, before the next one joins it.
    patience: float = 1.0
    #: By name: how often an attempt was in a race, and how often it won or a rule applied.
    entered: Counter[str] = field(default_factory=Counter)
    decided: Counter[str] = field(default_factory=Counter)

    def rank(self, name: str) -> tuple[bool, float]:
        return name not in self.favoured, random.Random(f"{self.seed} {name}").random()


current: Steering | None = None


@contextlib.contextmanager
def steered(steering: Steering) -> Iterator[Steering]:
    """Steer the work of this process. To steer a public call, do this inside `supervised`."""
    global current
    before, current = current, steering
    try:
        yield steering
    finally:
        current = before


def threshold(size: int) -> int:
    """Return the size from which another path is taken. Either path must be right at any size."""
    if current is None or current.seed is None:
        return size
    return size // random.Random(f"{current.seed} {size}").choice([1, 10, size + 1])


def is_off(name: str) -> bool:
    return current is not None and name in current.off


def note(name: str) -> None:
    """Count a rule that applied, or a method that gave an answer."""
    if current is not None:
        current.decided[name] += 1
