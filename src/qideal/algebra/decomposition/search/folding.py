"""Fold primes into their orbits under a group of symmetries."""

from __future__ import annotations

from collections.abc import Sequence

from qideal.algebra.decomposition.problems.prime import Prime
from qideal.algebra.decomposition.search.redundancy import holds_one_of
from qideal.algebra.groebner.bases import small_bases
from qideal.algebra.polynomials.symmetry import Symmetry
from qideal.algebra.polynomials.system import Basis, canonical_order


async def orbit_of(prime: Basis, symmetries: Sequence[Symmetry]) -> list[Basis]:
    """Return the distinct images of an ideal under the group that some maps generate, in canonical order."""
    found, new = {prime.equations: prime}, [prime]
    while new:
        images = await small_bases([symmetry.of_system(member) for member in new for symmetry in symmetries])
        fresh = {image.equations: image for image in images if image.equations not in found}
        found, new = found | fresh, list(fresh.values())
    return sorted(found.values(), key=canonical_order)


async def minimal_orbits(
    primes: Sequence[Prime], symmetries: Sequence[Symmetry]
) -> list[tuple[Prime, list[Basis]]]:
    """Return each orbit of the minimal ones among some primes and their images, with a prime of it."""
    orbits: list[tuple[Prime, list[Basis]]] = []
    seen: dict[tuple[str, ...], Basis] = {}
    for prime in sorted(primes, key=lambda prime: prime.codimension):
        known = await prime.basis()
        larger = [other.polynomials[::-1] for other in seen.values() if other.dimension > known.dimension]
        if known.equations not in seen and not await holds_one_of(prime, larger):
            orbits.append((prime, await orbit_of(known, symmetries)))
            seen |= {image.equations: image for image in orbits[-1][1]}
    return orbits
