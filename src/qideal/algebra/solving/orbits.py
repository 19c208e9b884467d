"""The solutions of a system over Q as orbits of conjugate points, each with its multiplicity."""

from __future__ import annotations

import math
import random
from functools import partial
from itertools import count

from flint import fmpz_poly

from qideal.algebra.decomposition import properties
from qideal.algebra.decomposition.leaves.points import certified_points, probable_points
from qideal.algebra.decomposition.primary.peeling import is_smooth
from qideal.algebra.decomposition.problems.cell import Cell
from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.decomposition.search.worklist import Search
from qideal.algebra.groebner.multiplication import coordinates, multiplication
from qideal.algebra.groebner.multiplicity import multiplicity
from qideal.algebra.groebner.parametrisation import Parametrisation
from qideal.algebra.polynomials.arithmetic import variables_of
from qideal.algebra.polynomials.system import Basis, System
from qideal.errors import InfinitelyMany
from qideal.runtime.forks import computed
from qideal.runtime.tasks import Attempt, GaveUp, each, first


async def solution_orbits(system: System, proof: bool) -> list[tuple[Parametrisation, int]]:
    """Return the orbits, or raise `InfinitelyMany`."""

    async def by_msolve() -> list[tuple[Parametrisation, int]]:
        if len(variables_of(system.polynomials)) < len(system.ring.names):
            raise GaveUp("a variable is free")
        found = await (certified_points if proof else probable_points)(system)
        return [(orbit.points, count) for orbit, count in zip(found.orbits, found.counts, strict=True)]

    async def by_primes() -> list[tuple[Parametrisation, int]]:
        cells = await finite_primes(system)

        async def one(cell: Cell) -> tuple[Parametrisation, int]:
            points = await parametrised(await cell.basis())
            if is_smooth(system, cell):
                return points, 1
            if len(cells) == 1:
                return points, await properties.degree(system) // points.eliminant.degree()
            return points, await multiplicity(system, points, cell.basis)

        return await each(one, cells)

    return await first(Attempt(by_msolve(), after=0.01, share=5, sprint=1), Attempt(by_primes()))


async def finite_primes(system: System) -> list[Cell]:
    """Return the minimal primes, which must all have dimension 0."""
    cells = await Search(canonical=False).minimal_primes(Problem.of(system))
    if any(cell.dimension for cell in cells):
        raise InfinitelyMany(sorted((cell.dimension for cell in cells), reverse=True))
    return cells


async def parametrised(prime: Basis) -> Parametrisation:
    """Return the points of a prime over a prime field that has finitely many, in the variables that occur."""
    ring, used, rng = prime.ring, variables_of(prime.polynomials), random.Random(0)
    x, values = ring.gens(), coordinates(prime)
    if not used:  # the one point of a space with no coordinates
        return Parametrisation(ring, fmpz_poly([0, 1]), fmpz_poly([1]), {}, 0, ring.context.constant(0))
    form = x[used[-1]]
    for attempt in count(1):
        times = await multiplication(prime, form)
        if found := await computed(partial(times.in_terms_of_the_element, values), times.is_large):
            eliminant, denominator, *numerators = found
            return Parametrisation(
                ring, eliminant, denominator, dict(zip(used, numerators, strict=True)), math.inf, form
            )
        form = sum(rng.randint(-attempt, attempt) * x[i] for i in used)
    raise AssertionError("a generic form separates the points")
