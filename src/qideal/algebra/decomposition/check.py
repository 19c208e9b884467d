"""Check a decomposition from its generators alone, without trusting whatever found it."""

from collections.abc import Sequence

from qideal.algebra.decomposition import properties
from qideal.algebra.decomposition.contraction import contracted
from qideal.algebra.decomposition.leaves.fibre import IsPrime, examine, hull
from qideal.algebra.groebner.bases import basis, degree
from qideal.algebra.groebner.membership import containments, contains, radical_contains
from qideal.algebra.groebner.operations import intersection
from qideal.algebra.polynomials.system import Basis, System
from qideal.errors import CheckFailed
from qideal.runtime.tasks import each


async def check(system: System, components: Sequence[tuple[System, System]], primary: bool) -> None:
    """Raise `CheckFailed` unless the pairs of a component and its prime decompose the system."""
    system = await contracted(system)
    ring = system.ring
    parts = await each(_afresh, [part for part, _ in components])
    primes = await each(_afresh, [prime for _, prime in components]) if primary else parts
    await each(lambda i: _check_one(system, i + 1, parts[i], primes[i], primary), range(len(parts)))
    nested = await containments(primes)
    if nested or not await _degrees_add_up(system, parts):
        whole, common = await properties.basis(system), await intersection(ring, parts)
        if primary and not await contains(whole, common):
            raise CheckFailed("the components do not intersect to the ideal")
        if not primary and not await radical_contains(whole, common):
            raise CheckFailed("the components do not cover the ideal's zero set")
    for i, j in nested:
        if not primary or (j, i) in nested:
            raise CheckFailed(f"component {j + 1} is redundant beside component {i + 1}")
    for j in sorted({j for _, j in nested}):
        if await contains(parts[j], await intersection(ring, [parts[i] for i, k in nested if k == j])):
            raise CheckFailed(f"component {j + 1} is redundant")


async def _afresh(system: System) -> Basis:
    """Return the basis, even of a system that claims to be one."""
    return await basis(await contracted(System(system.ring, system.polynomials)))


async def _check_one(system: System, number: int, part: Basis, prime: Basis, primary: bool) -> None:
    if not await contains(part, system):
        raise CheckFailed(f"component {number} does not contain the ideal")
    if part.dimension < 0:
        raise CheckFailed(f"component {number} is the unit ideal")
    is_prime = prime.dimension >= 0 and isinstance(await examine(prime), IsPrime)
    if not primary and not is_prime:
        raise CheckFailed(f"component {number} is not prime")
    if part != prime or not is_prime:
        if not (await contains(prime, part) and await radical_contains(part, prime)):
            raise CheckFailed(f"the prime of component {number} is not its radical")
        if not is_prime:
            raise CheckFailed(f"the prime of component {number} is not prime, so it is not its radical")
        if await hull(part) != part:
            raise CheckFailed(f"component {number} is not primary")


async def _degrees_add_up(system: System, parts: Sequence[Basis]) -> bool:
    """Return whether distinct components with finitely many zeros have all of the system's between them."""
    if any(part.dimension != 0 for part in parts) or await properties.dimension(system) != 0:
        return False
    return sum(await each(degree, parts)) == await properties.degree(system)
