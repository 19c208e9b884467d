"""What lies in an ideal, or in its radical. All arguments of one call are in one ring."""

from collections.abc import Sequence

from qideal.algebra.groebner.calls import singular
from qideal.algebra.polynomials.arithmetic import remainder
from qideal.algebra.polynomials.fraction import Quotient
from qideal.algebra.polynomials.system import Basis, System


async def normal_form(value: Quotient, modulo: Basis) -> Quotient:
    ring = modulo.ring
    reply = await singular(ring, "normalFraction", (value.top, value.bottom), modulo.polynomials)
    return Quotient(*ring.from_engine(reply.texts))


async def contains(outer: Basis, inner: System) -> bool:
    if outer.ring.is_plain and (len(outer.polynomials) <= 1 or all(map(_is_small, (outer, inner)))):
        return all(remainder(f, outer.polynomials).is_zero() for f in inner.polynomials)
    return bool((await singular(outer.ring, "isSubideal", inner.polynomials, outer.polynomials)).integer)


async def radical_contains(outer: Basis, inner: System) -> bool:
    return bool((await singular(outer.ring, "inRadical", inner.polynomials, outer.polynomials)).integer)


async def containments(ideals: Sequence[Basis]) -> list[tuple[int, int]]:
    """Return the pairs of different positions (i, j) such that ideal i lies in ideal j."""
    if not ideals:
        return []
    rows = await singular(ideals[0].ring, "containments", [ideal.polynomials for ideal in ideals])
    return sorted(
        (i, j) for j, row in enumerate(rows) for i, inside in enumerate(row.integers) if inside and i != j
    )


def _is_small(system: System) -> bool:
    """Return whether dividing in FLINT takes less time than a call of Singular."""
    return sum(len(f) * f.total_degree() for f in system.polynomials) <= 500
