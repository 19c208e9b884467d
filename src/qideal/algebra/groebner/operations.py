"""New ideals from old. All arguments of one call are in one ring."""

import math
from collections.abc import Collection, Sequence

from qideal.algebra.groebner.bases import basis
from qideal.algebra.groebner.calls import described, singular
from qideal.algebra.polynomials.ring import Ring
from qideal.algebra.polynomials.system import Basis, System
from qideal.runtime.tasks import Attempt, first


async def intersection(ring: Ring, systems: Sequence[System]) -> Basis:
    """Return the intersection, which is the unit ideal if there are no systems."""
    return described(ring, await singular(ring, "intersectionOf", [s.polynomials for s in systems]))


async def quotient(system: System, by: System) -> Basis:
    return described(
        system.ring, await singular(system.ring, "quotientOf", system.polynomials, by.polynomials)
    )


async def saturation(system: System, by: System) -> Basis:
    ring = system.ring
    return described(ring, await singular(ring, "saturationOf", system.polynomials, by.polynomials))


async def elimination(system: System, kept: Collection[int]) -> Basis:
    """Return the basis of the elements in which only the variables at some positions occur."""
    ring = system.ring
    others = [x for i, x in enumerate(ring.gens()[: len(ring.names)]) if i not in kept]
    if not others:
        return await basis(system)
    plain, guided = (
        singular(ring, name, system.polynomials, (math.prod(others),))
        for name in ("eliminationOf", "eliminationByHilbert")
    )
    return described(ring, await first(Attempt(plain), Attempt(guided, after=0.05)))
