"""List the solutions of a system: over C to certified digits, or in a finite field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from qideal.algebra.groebner.parametrisation import Parametrisation
from qideal.algebra.polynomials.ring import Extension, Polynomial, Ring
from qideal.algebra.polynomials.symbolic import Symbols, to_sympy
from qideal.algebra.polynomials.system import System
from qideal.algebra.solving.exact import root_in_sympy, surd_in_sympy, surd_text
from qideal.algebra.solving.finite_fields import field_points
from qideal.algebra.solving.numerics import Conjugates, Coordinate, chosen_root, with_conjugates
from qideal.algebra.solving.orbits import solution_orbits
from qideal.algebra.solving.roots import Disc
from qideal.algebra.solving.solutions import Solution, Solutions, Value
from qideal.errors import InputError
from qideal.runtime.forks import computed
from qideal.runtime.limits import Progress, no_progress, whole_number
from qideal.runtime.steering import threshold
from qideal.runtime.tasks import during, each
from qideal.runtime.warning import warn

MAX_DIGITS = 100_000
#: From this many digits in an orbit its points are shared out among the cores, in so many parts.
_HEAVY, _PARTS = 6000, 4


async def solve(
    system: System, symbols: Symbols, real: bool, digits: int, proof: bool, progress: Progress = no_progress
) -> Solutions:
    ring, digits = system.ring, whole_number("the number of digits", digits, 1, MAX_DIGITS)
    if ring.parameters:
        raise InputError(
            f"solutions over {ring.field} are functions of the parameters, and have no digits; "
            "qideal.solve gives them as formulas"
        )
    if ring.characteristic:
        if real:
            raise InputError(f"{ring.field} has no real numbers")
        return await _in_a_finite_field(system, symbols, digits)
    if assumed := [name for name in ring.names if name in symbols and len(symbols[name].assumptions0) > 1]:
        warn(f"what is assumed of {', '.join(assumed)} was not applied; qideal.solve applies it")
    progress("finding the solutions", 0, None)
    orbits = await solution_orbits(system.flat, proof)
    total = sum(points.eliminant.degree() for points, _ in orbits)
    found, done = [], 0

    async def list_orbit(orbit: tuple[Parametrisation, int]) -> None:
        nonlocal done
        points, times = orbit
        for disc, coordinates in await approximate(points, ring.extension, digits, real):
            values = [value_of(points, disc, i, coordinate) for i, coordinate in enumerate(coordinates)]
            own = dict(zip(ring.names, values, strict=False))
            solution = Solution(own, times, all(value.im == "0" for value in own.values()), symbols)
            found.append((solution, values[-1] if ring.extension else None))
        progress("certifying the digits", done := done + points.eliminant.degree(), total)

    progress("certifying the digits", 0, total)
    await during("certifying the digits", each(list_orbit, orbits))
    listed = sorted((solution for solution, _ in found if solution.real or not real), key=_order)
    others = total // (ring.extension.degree if ring.extension else 1) - len(listed)
    certainty, generator = "exact" if proof else "probable", found[0][1] if found else None
    return Solutions(ring, tuple(listed), others, digits, certainty, real, generator)


async def approximate(
    points: Parametrisation, generator: Extension | None, digits: int, only_real: bool
) -> list[tuple[Disc, list[Coordinate]]]:
    """Return the points of an orbit. Over a number field, those whose last coordinate is its generator."""
    conjugates, size = Conjugates(points), points.eliminant.degree()
    heavy = size * digits * len(points.numerators) > threshold(_HEAVY)
    discs = await computed(conjugates.roots.isolated, heavy)
    if generator:
        (roots, chosen), last = chosen_root(generator), len(points.numerators) - 1
        discs = [disc for disc in with_conjugates(discs) if conjugates.place(disc, last, roots) == chosen]
    elif only_real:
        discs = [disc for disc in discs if not disc.im]

    def of_some(some: Sequence[Disc]) -> list[tuple[Disc, list[Coordinate]]]:
        return [(disc, conjugates.coordinates(disc, digits)) for disc in some]

    count = min(_PARTS if heavy else 1, len(discs))
    parts = await each(lambda k: computed(partial(of_some, discs[k::count]), heavy), range(count))
    found = [point for part in parts for point in part]
    mirrored = [(disc, own) for disc, own in found if disc.im and not generator]
    return [*found, *((disc.conjugate(), [c.conjugate() for c in own]) for disc, own in mirrored)]


def value_of(points: Parametrisation, disc: Disc, variable: int, coordinate: Coordinate) -> Value:
    surd = coordinate.surd
    exact = partial(surd_in_sympy, surd) if surd else partial(root_in_sympy, points, disc, variable)
    return Value(coordinate.re, coordinate.im, surd and surd_text(surd), exact)


def _order(solution: Solution) -> tuple[object, ...]:
    return not solution.real, [(Decimal(value.re), Decimal(value.im)) for value in solution.decimals.values()]


async def _in_a_finite_field(system: System, symbols: Symbols, digits: int) -> Solutions:
    ring, (found, others) = system.ring, await field_points(system)
    elements: dict[str, Value] = {}

    def element(value: Polynomial) -> Value:
        return elements.get(key := str(value)) or elements.setdefault(key, _element(ring, value, symbols))

    points = [
        Solution(dict(zip(ring.names, map(element, point), strict=True)), times, None, symbols)
        for point, times in found
    ]
    points.sort(key=lambda point: [(len(value.re), value.re) for value in point.decimals.values()])
    return Solutions(ring, tuple(points), others, digits, "exact")


def _element(ring: Ring, value: Polynomial, symbols: Symbols) -> Value:
    """Return an element of a finite field, with its residues from 0 to p - 1."""
    integers = replace(ring.flat, characteristic=0)
    lifted = integers.from_terms({m: int(c) for m, c in value.terms()})
    return Value(
        integers.text(lifted), "0", integers.text(lifted), partial(to_sympy, lifted, integers, symbols)
    )
