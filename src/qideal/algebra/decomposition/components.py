"""The minimal primes of a system."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass

from qideal.algebra.decomposition.problems.cell import Cell
from qideal.algebra.decomposition.problems.prime import Prime
from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.decomposition.search.redundancy import minimal
from qideal.algebra.decomposition.search.worklist import Search
from qideal.algebra.engines import locate
from qideal.algebra.polynomials.system import Basis, Measured, System, canonical_order
from qideal.errors import LimitReached, TimeLimit
from qideal.runtime.limits import Deadline, Progress, no_progress
from qideal.runtime.scheduler import run
from qideal.runtime.tasks import each

#: Seconds past the time limit for the generators of the primes that were found in time.
_GRACE = 0.3
#: Seconds between reports of progress.
_PULSE = 0.25


@dataclass(frozen=True)
class Component:
    """A prime, or a primary ideal with its prime, and why that is prime."""

    ideal: Measured
    prime: Measured
    reason: str


class Unfinished(TimeLimit):
    """The time limit stopped a decomposition.

    The primes so far lie over the ideal, and may not be minimal.
    """

    def __init__(self, message: str, components: list[Component]) -> None:
        super().__init__(message)
        self.components = components


async def minimal_primes(problem: System | Problem) -> list[Basis]:
    """Return the reduced bases of the minimal primes, exactly, in canonical order."""
    return sorted([await cell.basis() for cell in await minimal_cells(problem)], key=canonical_order)


async def minimal_cells(problem: System | Problem) -> list[Cell]:
    return await Search().minimal_primes(Problem.of(problem) if isinstance(problem, System) else problem)


def decompose(
    system: System,
    deadline: Deadline,
    jobs: int | None = None,
    progress: Progress = no_progress,
    *,
    proof: bool = True,
    canonical: bool = True,
) -> list[Component]:
    """Return the minimal primes in canonical order, or raise `Unfinished`."""
    locate.executable()  # a missing Singular is reported always, and not only when the rules need it
    due = time.monotonic() + _PULSE
    finished: list[Component] = []

    async def component(prime: Prime) -> Component:
        generators = await search.finish(prime)
        if not isinstance(generators, Basis):
            tidy = tuple(map(system.ring.normalised, generators.polynomials))
            generators = Measured(system.ring, tidy, prime.codimension)
        return Component(generators, generators, prime.reason)

    async def keep(prime: Prime) -> None:
        finished.append(await component(prime))

    def notify(search: Search) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _PULSE
            progress(
                f"decomposing: {len(search.found):,} components found, {search.open:,} problems open", 0, None
            )

    async def everything() -> list[Component]:
        return await each(component, await search.minimal_primes(Problem.of(system)))

    search = Search(proof, canonical, notify)
    progress("decomposing", 0, None)
    try:
        return _in_order(run(everything(), deadline, jobs))
    except TimeLimit as stop:
        with contextlib.suppress(LimitReached):
            run(_salvage(search.found, keep), _GRACE, jobs)
        raise Unfinished(str(stop), _in_order(finished)) from None


async def _salvage(cells: Sequence[Cell], keep: Callable[[Prime], Awaitable[None]]) -> None:
    """Keep the minimal ones among the cells whose generators are at hand or come at once."""
    ready = [cell for cell in cells if cell.is_at_hand]
    for cell in ready:
        cell.may_repeat = True
    await minimal(ready, keep)


def _in_order(components: Sequence[Component]) -> list[Component]:
    return sorted(components, key=lambda component: canonical_order(component.prime))
