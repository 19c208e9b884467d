"""The ways to close a problem on which no rule applies. Each calls an engine."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qideal.algebra.decomposition.leaves import slices
from qideal.algebra.decomposition.leaves.blocks import Decompose, blocks_of, primes_of_blocks
from qideal.algebra.decomposition.leaves.fibre import IsPrime, Mixed, examine
from qideal.algebra.decomposition.leaves.modular_points import primes_modulo_p
from qideal.algebra.decomposition.leaves.parametric import generic_points
from qideal.algebra.decomposition.leaves.points import find_orbits
from qideal.algebra.decomposition.problems.prime import Generated, Known, Prime
from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.groebner.bases import basis, degree
from qideal.algebra.groebner.calls import described, singular
from qideal.algebra.groebner.membership import contains
from qideal.algebra.groebner.modular import cut_basis
from qideal.algebra.groebner.multiplication import Cut
from qideal.algebra.groebner.saturation import saturated
from qideal.algebra.polynomials.arithmetic import variables_of
from qideal.algebra.polynomials.system import Basis, System
from qideal.runtime.tasks import Attempt, GaveUp, each, first

#: Saturating by a longer polynomial costs more than discarding its components afterwards.
_SHORT = 8
#: For more points than this, a parametrisation beats splitting the basis.
_MANY_POINTS = 30


@dataclass(frozen=True)
class Outcome:
    """Primes over the equations of a problem, and smaller problems that seek the rest."""

    primes: Sequence[Prime] = ()
    problems: Sequence[Problem] = ()


async def by_points(problem: Problem, proof: bool) -> Outcome:
    """Parametrise finitely many points."""
    return Outcome(await find_orbits(problem.system, proof))


async def by_basis(problem: Problem) -> Outcome:
    """Compute a Gröbner basis. Split on an element of it that factors, or else by the generic fibre."""
    return await _from_basis(problem, problem.system)


async def by_slices(problem: Problem) -> Outcome:
    """Prove a complete intersection prime without its Gröbner basis."""
    await slices.prove_prime(problem.system)
    return Outcome([Generated(problem.system, slices.REASON)])


async def by_blocks(problem: Problem, decompose: Decompose) -> Outcome:
    """Decompose each set of equations that has variables of its own."""
    return Outcome(await primes_of_blocks(blocks_of(problem.system), decompose))


async def by_parameters(problem: Problem) -> Outcome:
    """Compute over the field of the parameters."""
    assert problem.over is not None
    return Outcome(await generic_points(System(problem.over, problem.system.polynomials)))


async def by_singular(problem: Problem) -> Outcome:
    """Race Singular's own routines. They are known to fail in positive characteristic, so this is for Q."""
    return Outcome(await singular_primes(problem.system))


async def singular_primes(system: System) -> list[Prime]:
    names = ["primesByGTZ", "primesByFactoring", "primesByCharSets"]
    if len(system.polynomials) > 4 * len(system.ring.names):
        names.insert(0, names.pop(1))  # among so many equations, many factor
    calls = (singular(system.ring, name, system.polynomials) for name in names)
    replies = await first(
        *(Attempt(call, after=0.3 * rank, share=1 / (1 + 3 * rank)) for rank, call in enumerate(calls))
    )
    return [Known(described(system.ring, reply), "Singular's primdec.lib found it") for reply in replies]


async def _from_basis(problem: Problem, system: System, unmixed: bool = False) -> Outcome:
    known = await basis(system)
    short = [f for f in problem.nonzero if len(f) <= _SHORT]
    if (
        short
        and _may_hold_a_prime(problem, known)
        and len(variables_of(known.polynomials)) > known.codimension
    ):
        known = await saturated(known, short)
        if len(variables_of(known.polynomials)) == known.codimension and await degree(known) > _MANY_POINTS:
            points = by_points(problem.instead(known.polynomials), proof=True)
            return await first(Attempt(_from_basis(problem, known)), Attempt(points, after=0.1))
    if not _may_hold_a_prime(problem, known):
        return Outcome()
    if len(variables_of(known.polynomials)) > known.codimension:
        for f in sorted(known.polynomials, key=len):
            pieces = await problem.factors_that_may_vanish(f)
            if len(pieces) != 1 or pieces[0].total_degree() < f.total_degree():
                return Outcome(
                    problems=list(problem.instead(g for g in known.polynomials if g is not f).cases(pieces))
                )
    elif known.ring.characteristic and await degree(known) > _MANY_POINTS:
        with contextlib.suppress(GaveUp):
            return Outcome(await primes_modulo_p(known))
    # By Macaulay's theorem a complete intersection is unmixed, and saturating keeps it so.
    return await _from_fibre(problem, known, unmixed or len(system.polynomials) == known.codimension)


async def _from_fibre(problem: Problem, known: Basis, unmixed: bool) -> Outcome:
    verdict = await examine(known, unmixed)
    if isinstance(verdict, IsPrime):
        return Outcome([Known(known, verdict.reason)])
    whole = problem.instead(known.polynomials)
    if isinstance(verdict, Mixed):
        poles = list(filter(problem.may_vanish, verdict.poles))
        generic = await _from_fibre(problem.avoiding(poles), verdict.generic, unmixed=True)
        return Outcome(generic.primes, [*generic.problems, *whole.cases(poles)])
    bounded = replace(whole, bound=min(problem.bound, problem.solved + known.codimension))

    async def along(cut: Cut) -> Outcome:
        if len(variables_of(known.polynomials)) > known.codimension:
            # The cut also meets the other components, in smaller sets that would be costly to find.
            part = await saturated(known, [other.polynomial for other in verdict.cuts if other is not cut])
            if await contains(part, System(known.ring, (cut.polynomial,))):
                return await _from_basis(bounded, part, unmixed=True)
            return await _from_basis(bounded, part.plus([cut.polynomial]))
        smaller = await cut_basis(known, cut.polynomial)
        if cut.gives_a_prime:
            return Outcome([Known(smaller, "it belongs to a simple factor of a characteristic polynomial")])
        return await _from_basis(bounded, smaller)

    parts = await each(along, verdict.cuts)
    return Outcome([p for part in parts for p in part.primes], [p for part in parts for p in part.problems])


def _may_hold_a_prime(problem: Problem, known: Basis) -> bool:
    return 0 <= known.codimension <= problem.bound - problem.solved
