"""List the solutions of a system: over C to certified digits, or in a finite field."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from functools import partial

from flint import fmpz_poly

from qideal.algebra.groebner.bases import degree
from qideal.algebra.groebner.parametrisation import Parametrisation
from qideal.algebra.polynomials.ring import Extension, Polynomial, Ring
from qideal.algebra.polynomials.symbolic import Symbols, to_sympy
from qideal.algebra.polynomials.system import System
from qideal.algebra.solving.exact import root_in_sympy, surd_in_sympy, surd_text
from qideal.algebra.solving.numerics import Coordinate, Disc, approximate, locate
from qideal.algebra.solving.orbits import finite_primes, multiplicity, solution_orbits
from qideal.algebra.solving.solutions import Solution, Solutions, Value
from qideal.errors import InputError
from qideal.runtime.forks import computed
from qideal.runtime.limits import whole_number
from qideal.runtime.tasks import each

MAX_DIGITS = 100_000


async def solve(system: System, symbols: Symbols, real: bool, digits: int, proof: bool) -> Solutions:
    ring, digits = system.ring, whole_number("the number of digits", digits, 1, MAX_DIGITS)
    if ring.parameters:
        raise InputError(
            f"solutions over {ring.field} are functions of the parameters, and have no digits; "
            "give the parameters values, or decompose the system to get their equations"
        )
    if ring.characteristic:
        if real:
            raise InputError(f"{ring.field} has no real numbers")
        return await _in_a_finite_field(system, symbols, digits)

    async def of_orbit(orbit: tuple[Parametrisation, int]) -> list[tuple[Solution, Value | None]]:
        points, times = orbit
        heavy = points.is_costly() or points.eliminant.degree() * digits > 600
        found = await computed(partial(_approximate, points, ring.extension, digits, real), heavy)
        solutions = []
        for disc, coordinates in found:
            values = [_value(points, disc, i, coordinate) for i, coordinate in enumerate(coordinates)]
            own = dict(zip(ring.names, values, strict=False))
            solution = Solution(own, times, all(value.im == "0" for value in own.values()), symbols)
            solutions.append((solution, values[-1] if ring.extension else None))
        return solutions

    orbits = await solution_orbits(system.flat, proof)
    found = [pair for pairs in await each(of_orbit, orbits) for pair in pairs]
    listed = sorted((solution for solution, _ in found if solution.real or not real), key=_order)
    total = sum(points.eliminant.degree() for points, _ in orbits) // (
        ring.extension.degree if ring.extension else 1
    )
    certainty, generator = "exact" if proof else "probable", found[0][1] if found else None
    return Solutions(ring, tuple(listed), total - len(listed), digits, certainty, real, generator)


def _approximate(
    points: Parametrisation, root: Extension | None, digits: int, real: bool
) -> list[tuple[Disc, list[Coordinate]]]:
    """Over a number field its generator is the last coordinate.

    Keep the points where that is the chosen root.
    """
    found = approximate(points, digits, real and root is None)
    if root is None:
        return found
    minimal, last = fmpz_poly(list(root.coefficients)), len(points.numerators) - 1
    located = [(point, *locate(points, point[0], last, minimal)) for point in found]

    def preference(z: complex) -> tuple[float, ...]:
        return (
            (-abs(z - root.value),) if root.value is not None else (z.imag == 0, z.imag >= 0, z.real, z.imag)
        )

    return [
        point
        for point, place, roots in located
        if roots[place] is max(roots, key=lambda z: preference(complex(z)))
    ]


def _value(points: Parametrisation, disc: Disc, variable: int, coordinate: Coordinate) -> Value:
    surd = coordinate.surd
    exact = partial(surd_in_sympy, surd) if surd else partial(root_in_sympy, points, disc, variable)
    return Value(coordinate.re, coordinate.im, surd and surd_text(surd), exact)


def _order(solution: Solution) -> tuple[object, ...]:
    return not solution.real, [(Decimal(value.re), Decimal(value.im)) for value in solution.decimals.values()]


async def _in_a_finite_field(system: System, symbols: Symbols, digits: int) -> Solutions:
    ring, points, others = system.ring, [], 0
    for cell in await finite_primes(system):
        prime = await cell.basis()
        if (size := await degree(prime)) > 1:
            others += size
            continue
        coordinates = [x - f for x, f in zip(ring.gens(), prime.polynomials, strict=False)]
        values = {
            name: _element(ring, value, symbols) for name, value in zip(ring.names, coordinates, strict=True)
        }
        points.append(Solution(values, await multiplicity(system, cell), None, symbols))
    points.sort(key=lambda point: [(len(value.re), value.re) for value in point.decimals.values()])
    return Solutions(ring, tuple(points), others, digits, "exact")


def _element(ring: Ring, value: Polynomial, symbols: Symbols) -> Value:
    """Return an element of a finite field, with its residues from 0 to p - 1."""
    integers = replace(ring.flat, characteristic=0)
    lifted = integers.from_terms({m: int(c) for m, c in value.terms()})
    return Value(
        integers.text(lifted), "0", integers.text(lifted), partial(to_sympy, lifted, integers, symbols)
    )
