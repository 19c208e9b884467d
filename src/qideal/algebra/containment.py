"""Containment between ideals, and the check of a decomposition that rests on it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from qideal.algebra.ideal import (
    Ideal,
    PrimaryComponent,
    basis,
    call,
    in_one_ring,
    minimal_primes,
    polynomials_of,
)
from qideal.errors import CheckFailed, InputError
from qideal.limits import NEVER, Deadline
from qideal.singular.request import Argument

if TYPE_CHECKING:
    import networkx as nx


def containment_graph(ideals: Iterable[Ideal], *, timeout: float | None = None) -> nx.DiGraph[int]:
    """Return the graph with an edge i -> j when ideal i lies in ideal j.

    Nodes are positions in the list, and each holds its ideal as the attribute ``ideal``.

    >>> sorted(containment_graph([Ideal("x*y"), Ideal("x"), Ideal("x, y")]).edges)
    [(0, 1), (0, 2), (1, 2)]
    """
    import networkx as nx

    given = _ideals(ideals)
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from((index, {"ideal": ideal}) for index, ideal in enumerate(given))
    graph.add_edges_from(containments(given, Deadline(timeout)))
    return graph


def containments(ideals: Sequence[Ideal], deadline: Deadline = NEVER) -> list[tuple[int, int]]:
    """Return the pairs of different positions (i, j) such that ideal i lies in ideal j."""
    if not ideals:
        return []
    ideals = in_one_ring(ideals)
    rows = call(ideals[0], "containments", [[basis(ideal, deadline) for ideal in ideals]], deadline)
    return sorted((i, j) for j, row in enumerate(rows) for i, inside in enumerate(row) if inside and i != j)


def check_decomposition(
    ideal: Ideal, components: Iterable[Ideal | PrimaryComponent], *, timeout: float | None = None
) -> None:
    """Raise `CheckFailed` unless the components contain the ideal, cover it and are irredundant.

    Minimal primes must cover its zero set. Primary components must intersect to the ideal itself,
    and each must have its prime as radical. All this rests on Gröbner bases alone, except that
    those radicals are decomposed again to see that they are prime.

    >>> check_decomposition(Ideal("x*y"), [Ideal("x")])
    Traceback (most recent call last):
    qideal.errors.CheckFailed: the components do not cover the ideal's zero set
    """
    deadline = Deadline(timeout)
    given = list(components)
    primary = any(isinstance(component, tuple) for component in given)
    pairs = [component if isinstance(component, tuple) else (component, component) for component in given]
    ideal, *rest = in_one_ring(_ideals([ideal, *(part for pair in pairs for part in pair)]))
    parts, primes = rest[::2], rest[1::2]

    def holds(procedure: str, inner: Argument, outer: Ideal) -> bool:
        return bool(call(ideal, procedure, [inner, basis(outer, deadline)], deadline))

    def intersection(ideals: list[Ideal]) -> Argument:
        return tuple(call(ideal, "intersectionOf", [[polynomials_of(i) for i in ideals]], deadline)[0])

    for number, (part, prime) in enumerate(zip(parts, primes, strict=True), 1):
        if not holds("isSubideal", polynomials_of(ideal), part):
            raise CheckFailed(f"component {number} does not contain the ideal")
        if part.dimension() < 0:
            raise CheckFailed(f"component {number} is the unit ideal")
        if primary and not (
            holds("isSubideal", polynomials_of(part), prime)
            and holds("inRadical", polynomials_of(prime), part)
            and minimal_primes(prime, deadline) == [prime]
        ):
            raise CheckFailed(f"the prime of component {number} is not its radical")
    if primary and not holds("isSubideal", intersection(parts), ideal):
        raise CheckFailed("the components do not intersect to the ideal")
    if not primary and not holds("inRadical", intersection(parts), ideal):
        raise CheckFailed("the components do not cover the ideal's zero set")

    nested = containments(primes, deadline)
    for i, j in nested:
        if not primary or (j, i) in nested:
            raise CheckFailed(f"component {j + 1} is redundant beside component {i + 1}")
    for j in sorted({j for _, j in nested}):
        if holds("isSubideal", intersection([parts[i] for i, k in nested if k == j]), parts[j]):
            raise CheckFailed(f"component {j + 1} is redundant")


def _ideals(values: Iterable[Ideal]) -> list[Ideal]:
    ideals = list(values)
    for value in ideals:
        if not isinstance(value, Ideal):
            raise InputError(f"{value!r} is not an Ideal")
    return ideals
