"""Reduced Gröbner bases, and what can be read off them."""

from collections.abc import Sequence

from qideal.algebra.engines import msolve
from qideal.algebra.engines.request import variable_names
from qideal.algebra.groebner.calls import described, singular
from qideal.algebra.groebner.membership import contains
from qideal.algebra.polynomials.ring import Polynomial
from qideal.algebra.polynomials.system import Basis, System, by_leading_monomial
from qideal.runtime.tasks import Attempt, GaveUp, first


async def basis(system: System) -> Basis:
    """Return the reduced basis by the engines' algorithms, of which none is best on all ideals."""
    if isinstance(system, Basis):
        return system
    ring = system.ring

    async def by_singular(procedure: str) -> Basis:
        return described(ring, await singular(ring, procedure, system.polynomials))

    return await first(
        Attempt(by_singular("describe")),
        Attempt(by_singular("describeByHomogenising"), after=0.05),
        Attempt(by_singular("describeBySlimgb"), after=0.3, share=0.5),
        Attempt(_by_msolve(system), after=0.05, share=3),
    )


async def _by_msolve(system: System) -> Basis:
    """Faulty arithmetic would end in the unit ideal, or in one that lacks the input. Neither is accepted."""
    ring = system.ring
    if not (ring.characteristic and ring.is_plain and system.polynomials):
        raise GaveUp("msolve's bases are exact only over a prime field")
    texts = await msolve.basis(variable_names(len(ring.names)), ring.characteristic, system.polynomials)
    found = tuple(by_leading_monomial(map(ring.normalised, ring.from_engine(texts))))
    leading = tuple(ring.from_terms({f.monomial(0): 1}) for f in found)
    known = Basis(ring, found, described(ring, await singular(ring, "describe", leading)).codimension)
    if known.codimension < 0 or not await contains(known, system):
        raise GaveUp("msolve's basis is not confirmed")
    return known


async def small_bases(systems: Sequence[System]) -> list[Basis]:
    """Return the bases of many easy systems in one ring, in one call of Singular."""
    if not systems:
        return []
    ring = systems[0].ring
    replies = await singular(ring, "describeAll", [system.polynomials for system in systems])
    return [described(ring, reply) for reply in replies]


async def lex_basis(known: Basis) -> tuple[Polynomial, ...]:
    """Return the reduced basis for the lexicographic order, largest leading monomial first."""
    if known.codimension <= 0:
        return known.polynomials
    reply = await singular(known.ring, "lexBasis", known.polynomials)
    return known.ring.from_engine(reply.texts)[::-1]


async def degree(known: Basis) -> int:
    if known.codimension < 0:
        return 0
    if known.is_linear:
        return 1
    return (await singular(known.ring, "degreeOf", known.polynomials)).integer


async def minimal_generators(known: Basis) -> System:
    """Return a minimal generating set of a homogeneous ideal, by degree and then as in the basis."""
    candidates = tuple(sorted(known.polynomials, key=lambda f: f.total_degree()))
    reply = await singular(known.ring, "minimalGenerators", candidates)
    return System.of(known.ring, known.ring.from_engine(reply.texts))
