"""The ring of the eight weights, and what the symmetries of the square do to its ideals."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from qideal.algebra.ideal import Ideal, basis, call, described, ideal_of, polynomials_of
from qideal.algebra.reader import read_system
from qideal.algebra.ring import Polynomial, Ring
from qideal.limits import NEVER, Deadline
from qideal.singular.request import Argument
from qideal.walks.steps import STEPS, WEIGHT_NAMES, Support, Symmetry, double_area

RING = Ring(WEIGHT_NAMES)
WEIGHTS = RING.gens()
ZERO = ideal_of(RING, ())


def weight_ideal(equations: Iterable[str]) -> Ideal:
    """Return the ideal of some equations in a_N, ..., a_NW."""
    return ideal_of(*read_system(",\n".join(equations), WEIGHT_NAMES, 0))


def canonical(ideals: Sequence[Ideal], deadline: Deadline = NEVER) -> list[Ideal]:
    """Return the ideals with their reduced Gröbner bases as generators, in one call of Singular."""
    generators: list[Argument] = [polynomials_of(ideal) for ideal in ideals]
    return [described(ZERO, reply) for reply in call(ZERO, "describeAll", [generators], deadline)]


def substituted(polynomials: Iterable[Polynomial], values: Sequence[Any]) -> list[Polynomial]:
    return [polynomial.compose(*values) for polynomial in polynomials]


def image(ideal: Ideal, symmetry: Symmetry) -> Ideal:
    """Return the ideal of the images of an ideal's models under a symmetry."""
    moved = [WEIGHTS[STEPS.index(symmetry.of_step(step))] for step in STEPS]
    return ideal_of(RING, substituted(polynomials_of(ideal), moved))


def generic_support(prime: Ideal) -> Support:
    """Return the steps whose weights do not vanish on the whole of a component."""
    return tuple(step for step, weight in zip(STEPS, WEIGHTS, strict=True) if weight not in basis(prime))


def vanishes_at(ideal: Ideal, weights: Sequence[Any]) -> bool:
    return all(polynomial(*weights) == 0 for polynomial in polynomials_of(ideal))


def anchors_of(support: Support) -> Support:
    """Return three steps whose weights the scaling a[u,v] -> λ α^u β^v a[u,v] can make 1.

    Any that are not collinear would do. The smallest triangle leaves the fewest equivalent solutions.
    """
    triangles = (steps for steps in combinations(support, 3) if double_area(*steps))
    return min(triangles, key=lambda steps: double_area(*steps))
