"""The work list: apply rules to a problem until what is left is prime, or needs an engine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from qideal.algebra.decomposition import rules
from qideal.algebra.decomposition.leaves.methods import Outcome, singular_primes
from qideal.algebra.decomposition.problems.cell import Cell
from qideal.algebra.decomposition.problems.prime import Known, Prime
from qideal.algebra.decomposition.problems.problem import Backlog, Problem
from qideal.algebra.decomposition.search.redundancy import minimal
from qideal.algebra.decomposition.search.strategy import Method, Rules, short_cuts, ways
from qideal.algebra.groebner.bases import basis
from qideal.algebra.polynomials.system import Basis, System
from qideal.runtime.tasks import Attempt, GaveUp, during, each, first, turn


@dataclass
class Search:
    """One decomposition under way."""

    proof: bool = True
    #: Whether the answer needs each prime's Gröbner basis, or any generators.
    canonical: bool = True
    #: Called whenever the counts below may have changed.
    notify: Callable[[Search], None] = lambda search: None
    #: Every prime so far. Some are not minimal, and racing attempts may each find the same one.
    found: list[Cell] = field(default_factory=list)
    open: int = 0
    #: Whether the rules have split the original ideal.
    _has_split: bool = False

    async def minimal_primes(self, problem: Problem) -> list[Cell]:
        """Return the minimal primes that a problem seeks, with their generators computed."""

        async def by_rules() -> list[Cell]:
            return await minimal(await self._work(problem, rules.SIMPLIFYING, top=True), self.finish)

        async def as_a_whole() -> list[Cell]:
            generic = problem.over if problem.over and problem.over.parameters else problem.ring
            primes = await singular_primes(System(generic, problem.original.polynomials))
            return [Cell(prime, problem) for prime in primes]

        async def unsplit() -> list[Cell]:
            if not self._has_split:
                raise GaveUp("the rules have left it whole")
            whole = Problem(problem.original, unfactored=problem.original.polynomials, over=problem.over)
            return await self._close(whole, rules.ELIMINATING, top=True, whole=True)

        if problem.nonzero or not problem.original.polynomials:
            return await by_rules()
        # Splitting has its price, and the engines answer many ideals at once.
        attempts = [Attempt(by_rules()), Attempt(unsplit(), after=0.3, share=0.3)]
        if not problem.ring.characteristic:
            attempts += [Attempt(as_a_whole(), after=0.015, share=2 if problem.backlog else 0.1, sprint=0.25)]
        return await first(*attempts)

    async def finish(self, prime: Prime) -> System:
        """Return the generators that the answer needs."""
        if self.canonical:
            return await during("computing the canonical generators of a prime", prime.basis())
        return await prime.generators()

    async def cover(self, problem: Problem) -> list[Cell]:
        """Return primes that include the minimal ones. No generators are computed."""
        return await self._work(problem, rules.SIMPLIFYING)

    async def _work(self, problem: Problem, applied: Rules, top: bool = False) -> list[Cell]:
        """Return primes that include those which a problem seeks."""
        waiting, before = [problem], 0
        leaves: list[Problem] = []
        cells: list[Cell] = []

        def count() -> None:
            nonlocal before
            self.open, before = self.open - before + len(waiting) + len(leaves), len(waiting) + len(leaves)
            self.notify(self)

        async def close(leaf: Problem) -> list[Cell]:
            closed = await self._close(leaf, applied, top, top and alone)
            leaves.pop()
            count()
            return closed

        try:
            while waiting:
                await turn()
                problem = waiting.pop()
                if (children := await _apply(applied, problem)) is not None:
                    waiting += reversed(children)
                    self._has_split |= top and len(children) > 1
                elif len(problem.equations) > 1:
                    leaves.append(problem)
                else:
                    cells += await self._cells(problem, Outcome([_evident(problem)]), applied)
                count()
            alone = len(leaves) == 1 and not cells and not problem.backlog
            return [*cells, *(cell for closed in await each(close, list(leaves)) for cell in closed)]
        finally:
            self.open -= before

    async def _close(self, leaf: Problem, applied: Rules, top: bool, whole: bool) -> list[Cell]:
        """Race the ways to close a leaf, which may be the ``whole`` of the original ideal."""

        async def follow(by: Method | Rules) -> list[Cell]:
            if callable(by):
                cells = await self._cells(leaf, await by(leaf), rules.SIMPLIFYING)
            elif (children := await _apply(by[len(applied) :], leaf)) is None:
                raise GaveUp("no rule applies")
            else:
                cells = await self._work_all(children, by)
            if whole and len(cells) == 1:
                cells[0].is_the_only_prime()
            # Generators can cost more than the search, so the outermost race includes them.
            return await minimal(cells, self.finish) if top else cells

        plan = list(ways(leaf, applied, whole, self.proof))
        if applied is rules.SIMPLIFYING:
            plan += short_cuts(leaf, self.canonical, self._bases)
        return await first(*(Attempt(follow(way.by), way.after, way.share, way.sprint) for way in plan))

    async def _bases(self, system: System) -> list[Basis]:
        """Return the minimal primes of another ideal."""
        return [await cell.basis() for cell in await Search(self.proof).minimal_primes(Problem.of(system))]

    async def _work_all(self, problems: Sequence[Problem], applied: Rules) -> list[Cell]:
        return [cell for cells in await each(lambda p: self._work(p, applied), problems) for cell in cells]

    async def _cells(self, problem: Problem, outcome: Outcome, applied: Rules) -> list[Cell]:
        """Return what comes of a leaf, once its nonzero polynomials and its backlog have had their say."""
        cells = await self._work_all(outcome.problems, rules.SIMPLIFYING)
        for prime in outcome.primes:
            if problem.solved + prime.codimension > problem.bound or not await _avoids(prime, problem):
                continue
            cell = Cell(prime, problem)
            if (place := await _first_to_cut(cell, problem.backlog)) is None:
                self.found.append(cell)
                cells.append(cell)
            else:
                cut = await problem.instead((await prime.basis()).polynomials).admitting(place)
                cells += await self._work(cut, applied)
        for cell in cells:
            cell.may_repeat |= bool(problem.backlog) and len(problem.equations) > 1
        return cells


async def _first_to_cut(cell: Cell, backlog: Backlog) -> int | None:
    """Return the place of an equation that does not vanish on a cell, if there is one."""
    equations = []
    for place, position in enumerate(backlog.positions):
        await turn()
        equations.append(backlog.equation(position))
        if cell.point.avoids(equations[-1]) if cell.point else not await cell.holds_all(equations[-1:]):
            return place
    if equations and cell.point and backlog.is_binding and not await cell.holds_all(equations):
        return (await each(cell.holds, equations)).index(False)
    return None


async def _apply(applied: Rules, problem: Problem) -> list[Problem] | None:
    for rule in applied:
        if (children := await rule(problem)) is not None:
            return children
    return None


def _evident(problem: Problem) -> Prime:
    equations = tuple(map(problem.ring.normalised, problem.equations))
    reason = "it is one irreducible equation" if equations else "no equation is left"
    return Known(Basis(problem.ring, equations, len(equations)), reason)


async def _avoids(prime: Prime, problem: Problem) -> bool:
    if prime.codimension < 2 and len(problem.system.polynomials) < 2:
        return True  # `prune` has seen to it
    if problem.over and problem.over.parameters:
        generic = await basis(System(problem.over, (await prime.basis()).polynomials))
        if generic.codimension < 0:
            return False
    for polynomial in problem.nonzero:
        if await prime.holds(polynomial):
            return False
    return True
