"""Guess equations for a counting sequence. A guess is never a proof."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from qideal.algebra.ring import Polynomial, Ring
from qideal.errors import InputError, MemoryLimit
from qideal.limits import Deadline, Progress, memory_limit, no_progress, whole_number
from qideal.series.ansatz import KINDS, columns, first_relation, holds, integer_multiple
from qideal.series.counting import End, chinese_remainder, count_walks, end_point, large_primes
from qideal.walks.model import Model, integer_weights

MIN_TERMS = 10
#: Orders above this are tried only on request.
DEFAULT_MAX_ORDER = 24
#: This many primes lift coefficients of about 50 digits.
_LIFTING_PRIMES = 12


@dataclass(frozen=True)
class Guess:
    """An equation, ``equation`` = 0, that the terms satisfy.

    It is in t and f, f', ... for the series, or in n and a(n), a(n-1), ... for its terms from
    n = shift + order on. It was fitted to ``fitted`` terms and then held on ``confirmed`` more.
    ``modulus`` is None if it was lifted to Q, and then it also held on all terms modulo a prime
    that the lifting did not use.
    """

    kind: str
    equation: str
    order: int
    degree: int
    fitted: int
    confirmed: int
    modulus: int | None


@dataclass(frozen=True)
class Guesses:
    """What was guessed for one series, and what was ruled out.

    The search is on g, where f(t) = t^shift g(t^period), so that terms that must be zero do not
    count as evidence. ``ruled_out`` maps each kind to pairs (order, degree): g satisfies no
    equation of that order and of at most that degree, over Q or modulo the prime.
    """

    model: Model
    terms: int
    end: End
    prime: int
    shift: int
    period: int
    differential: Guess | None
    recurrence: Guess | None
    algebraic: Guess | None
    ruled_out: Mapping[str, Sequence[tuple[int, int]]]

    @property
    def nature(self) -> str:
        """The strongest guess: "constant", "algebraic", "D-finite" or "none found"."""
        if self.algebraic and self.algebraic.degree == 0:
            return "constant"
        return (
            "algebraic"
            if self.algebraic
            else "D-finite"
            if self.differential or self.recurrence
            else "none found"
        )

    def to_json(self) -> dict[str, Any]:
        found = {kind: (guess := getattr(self, kind)) and vars(guess) for kind in KINDS}
        return (
            vars(self) | found | {"model": self.model.to_json(), "nature": self.nature, "certainty": "guess"}
        )


class _Fit(NamedTuple):
    order: int
    degree: int
    relation: list[int]


def guess(
    model: Any,
    terms: int,
    *,
    end: End = None,
    max_order: int | None = None,
    lift: bool = True,
    timeout: float | None = None,
    progress: Progress = no_progress,
) -> Guesses:
    """Look for a differential equation, a recurrence and an algebraic equation for the counts.

    The counts are those of lengths below ``terms``, ending at ``end`` or anywhere. The equation of
    least order is given, and of least degree for that order.

    >>> guess("kreweras", 100, end=(0, 0)).algebraic.equation
    '64*t^6*f^3 + 16*t^3*f^2 + (-72*t^3 + 1)*f + 54*t^3 - 1'
    """
    model, end, deadline = Model(model), end_point(end), Deadline(timeout)
    terms = checked_terms(terms)
    max_order = DEFAULT_MAX_ORDER if max_order is None else whole_number("the order", max_order, 1)

    @functools.cache
    def counts(p: int) -> Any:
        return count_walks(model, terms - 1, end=end, mod=p, timeout=deadline.left())

    progress("counting", 0, None)
    p = next(_good_primes(model))
    nonzero = [n for n, count in enumerate(counts(p)) if count]
    if not nonzero:
        raise InputError(
            f"the first {terms} counts of walks to {end} are all zero, so there is nothing to guess from"
        )
    shift, period = nonzero[0], math.gcd(*(n - nonzero[0] for n in nonzero)) or 1
    size = len(range(shift, terms, period))
    fitted = max(size - max(size // 10, 8), 0)

    def sequence(p: int) -> Any:
        return counts(p)[shift::period]

    found: dict[str, Guess | None] = dict.fromkeys(KINDS)
    ruled_out: dict[str, list[tuple[int, int]]] = {kind: [] for kind in KINDS}
    for kind in KINDS:
        orders = range(1, min(max_order, math.isqrt(fitted) + 2) + 1)
        for order in orders:
            deadline.remaining()
            progress(f"trying {kind} equations", order - 1, len(orders))
            conditions = fitted - order * (kind == "recurrence")
            degree = (conditions - 1) // (order + 1) - 1
            if degree < 0:
                break
            rows = columns(kind, sequence(p), order, degree, p)
            relation = first_relation(rows[:, :fitted], p)
            least = degree + 1 if relation is None else (len(relation) - 1) // (order + 1)
            if relation is not None and holds(relation, rows, p):
                fit = _Fit(order, least, relation)
                lifted = _lift(kind, fit, sequence, fitted, _good_primes(model)) if lift else None
                modulus = None if lifted else p
                equation = _equation(kind, lifted or relation, order, shift, period, modulus)
                used = shift + period * fitted
                found[kind] = Guess(kind, *equation, used, terms - used, modulus)
                break
            if least > 0:
                ruled_out[kind].append((order, least - 1))
    return Guesses(model, terms, end, p, shift, period, **found, ruled_out=ruled_out)


def checked_terms(terms: int) -> int:
    """Return a number of terms that is enough to guess from and fits in memory."""
    terms = whole_number("the number of terms", terms, MIN_TERMS)
    if 80 * terms**2 > memory_limit():
        raise MemoryLimit(
            f"guessing with {terms:,} terms needs more than the limit of {memory_limit() >> 20:,} MB"
        )
    return terms


def _good_primes(model: Model) -> Iterator[int]:
    weights, denominator = integer_weights(model)
    return (p for p in large_primes() if all(number % p for number in [denominator, *weights] if number))


def _lift(
    kind: str, fit: _Fit, sequence: Callable[[int], Any], fitted: int, primes: Iterator[int]
) -> list[int] | None:
    """Return the relation over Q, once it holds modulo a prime that was not used to find it."""
    residues, modulus = fit.relation, next(primes)
    for p in islice(primes, _LIFTING_PRIMES):
        candidate = integer_multiple(residues, modulus)
        rows = columns(kind, sequence(p), fit.order, fit.degree, p)[: len(residues)]
        if holds(candidate, rows, p):
            return candidate
        relation = first_relation(rows[:, :fitted], p)
        if relation is None or len(relation) != len(residues):
            return None
        residues, modulus = chinese_remainder(residues, modulus, relation, p), modulus * p
    return None


def _equation(
    kind: str, relation: Sequence[int], order: int, shift: int, period: int, modulus: int | None
) -> tuple[str, int, int]:
    """Return the text, order and degree of the equation for f that a relation for g gives."""
    ring = Ring(("n" if kind == "recurrence" else "t",))
    (z,) = ring.gens()
    by_unknown: dict[int, Polynomial] = {}

    def add(key: int, value: Polynomial) -> None:
        by_unknown[key] = by_unknown.get(key, 0) + value

    # On t^n, θ of g acts as (n - shift)/period, and t^k (d/dt)^k as the falling factorial of n.
    index = (z - shift) / period
    for place, c in enumerate(relation):
        j, i = divmod(place, order + 1)
        if kind == "recurrence":
            add(-i * period, c * index**j)
        elif kind == "algebraic":
            add(i, c * z ** (period * j + shift * (order - i)))
        else:
            for k in range(i + 1):
                differences = (math.comb(k, m) * (-1) ** (k - m) * index(m) ** i for m in range(k + 1))
                add(k, c * sum(differences, fmpq(0)) / math.factorial(k) * z ** (period * j + k))
    if modulus:
        by_unknown = {key: _reduced(ring, value, modulus) for key, value in by_unknown.items()}
    parts = {key: value for key, value in sorted(by_unknown.items(), reverse=True) if value != 0}
    coefficients = [c for value in parts.values() for c in value.coeffs()]
    content = fmpq(math.gcd(*(int(c.p) for c in coefficients)), math.lcm(*(int(c.q) for c in coefficients)))
    power = (
        0 if kind == "recurrence" else min(value.term_content().total_degree() for value in parts.values())
    )
    parts = {
        key: value / (z**power * content * (1 if coefficients[0] > 0 else -1)) for key, value in parts.items()
    }
    text = " + ".join(_term(ring, value, _unknown(kind, key)) for key, value in parts.items()).replace(
        "+ -", "- "
    )
    return text, max(map(abs, parts)), max(int(value.total_degree()) for value in parts.values())


def _reduced(ring: Ring, polynomial: Polynomial, p: int) -> Polynomial:
    return ring.from_terms({m: fmpz(int(c.p) * pow(int(c.q), -1, p) % p) for m, c in polynomial.terms()})


def _unknown(kind: str, key: int) -> str:
    if kind == "recurrence":
        return f"a(n{key or ''})"
    if kind == "algebraic":
        return {0: "", 1: "f"}.get(key, f"f^{key}")
    return "f" + "'" * key


def _term(ring: Ring, coefficient: Polynomial, unknown: str) -> str:
    text = ring.text(coefficient)
    if not unknown:
        return text
    return (
        f"({text})*{unknown}"
        if len(coefficient) > 1
        else {"1": "", "-1": "-"}.get(text, text + "*") + unknown
    )
