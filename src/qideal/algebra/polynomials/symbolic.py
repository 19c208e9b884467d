"""Polynomials as SymPy expressions. SymPy is slow to load, so it is imported only if used."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

from qideal.algebra.polynomials.fraction import Quotient
from qideal.algebra.polynomials.ring import Monomial, Polynomial, Ring

if TYPE_CHECKING:
    from sympy import Expr, Symbol

#: The user's own symbols by name, so that answers come back with their assumptions.
Symbols: TypeAlias = "Mapping[str, Symbol]"


def is_sympy(value: object) -> bool:
    return hasattr(value, "free_symbols")


def to_symbols(ring: Ring, symbols: Symbols) -> tuple[Symbol, ...]:
    import sympy

    return tuple(symbols[name] if name in symbols else sympy.Symbol(name) for name in ring.names)


def to_sympy(polynomial: Polynomial, ring: Ring, symbols: Symbols) -> Expr:
    import sympy

    if ring.extension and ring.extension.value == 1j:
        symbols = {**symbols, ring.extension.name: sympy.I}
    variables = to_symbols(ring.flat, symbols)
    total = sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(int(c.p), int(c.q)), *(x**e for x, e in zip(variables, m, strict=True) if e)
            )
            for m, c in ring.terms(polynomial)
        )
    )
    return sympy.expand(total) if ring.extension else total


def fraction_to_sympy(value: Quotient, ring: Ring, symbols: Symbols) -> Expr:
    """Return a polynomial with each coefficient divided by a denominator in the field's symbols."""
    import sympy

    if value.bottom.is_constant():
        return to_sympy(value.top / value.bottom, ring, symbols)
    n = len(ring.names)
    groups: dict[Monomial, dict[Monomial, object]] = defaultdict(dict)
    for m, c in ring.terms(value.top):
        groups[m[:n] + (0,) * (len(m) - n)][(0,) * n + m[n:]] = c
    terms = []
    for monomial, own in groups.items():
        coefficient = Quotient(ring.from_terms(own), value.bottom) * value.bottom**0  # in lowest terms
        top, bottom, power = (
            to_sympy(f, ring, symbols)
            for f in (coefficient.top, coefficient.bottom, ring.from_terms({monomial: 1}))
        )
        terms.append(sympy.Mul(top, power, 1 / bottom))
    return sympy.Add(*terms)
