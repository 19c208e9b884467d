"""The coordinates of conjugate points as decimals that ball arithmetic certifies.

A ball around zero never shrinks to it, so whether a real or imaginary part vanishes is decided
exactly, from the coordinate's minimal polynomial.
"""

from __future__ import annotations

import decimal
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

import flint
from flint import acb, acb_poly, arb, fmpq, fmpz, fmpz_poly

from qideal.algebra.groebner.parametrisation import Parametrisation
from qideal.algebra.groebner.vanishing_ideal import basis_of_points, has_small_degree
from qideal.runtime.scheduler import run

#: Digits beyond those asked for at which a value counts as lying on a tie, where either rounding is right.
_TIE = 40


class Surd(NamedTuple):
    """The number rational + factor * sqrt(radicand). The factor is 0 for a rational number."""

    rational: Fraction
    factor: Fraction = Fraction()
    radicand: int = 1


class Disc(NamedTuple):
    """A square that holds one root of an eliminant and no other. Unlike a ball, it can be pickled."""

    re: Fraction
    im: Fraction
    radius: Fraction


@dataclass(frozen=True)
class Coordinate:
    re: str
    im: str
    #: The exact value, if it is rational or has one square root.
    surd: Surd | None


def approximate(points: Parametrisation, digits: int, only_real: bool) -> list[tuple[Disc, list[Coordinate]]]:
    """Return each point, with its coordinates correctly rounded to so many significant digits."""
    minimal = cache(lambda variable: minimal_polynomial(points, variable))
    is_small = {variable: has_small_degree(points, variable) for variable in points.numerators}
    # Evaluating the formulas cancels about as many bits as a few powers of the root have.
    for attempt, bits in enumerate(_precisions(4 * digits + 40 + points.eliminant.degree())):
        with flint.ctx.workprec(bits):
            roots = [root for root in roots_of(points.eliminant) if not only_real or root.imag.is_zero()]
            found = []
            for root in roots:
                coordinates = []
                for variable, ball in zip(points.numerators, values_at(points, root), strict=True):
                    surd = None
                    if is_small[variable] and minimal(variable).degree() <= 2:
                        ball, surd = _as_surd(minimal(variable), ball)
                    elif attempt > 0 and ball.is_finite():
                        ball = _with_exact_zeros(ball, variable, minimal)
                    re, im = certified_decimal(ball.real, digits), certified_decimal(ball.imag, digits)
                    coordinates += [Coordinate(re, im, surd)] if re and im else []
                if len(coordinates) < len(points.numerators):
                    break
                found.append((_disc(root), coordinates))
            else:
                return found
    raise AssertionError("the precisions do not run out")


def locate(points: Parametrisation, disc: Disc, variable: int, minimal: fmpz_poly) -> tuple[int, list[acb]]:
    """Return which root of its minimal polynomial a coordinate is, and all those roots, real ones first."""
    for bits in _precisions(100 + points.eliminant.degree()):
        with flint.ctx.workprec(bits):
            around = acb(*(arb(_fmpq(centre), _fmpq(disc.radius)) for centre in (disc.re, disc.im)))
            inside = [root for root in roots_of(points.eliminant) if root.overlaps(around)]
            ball = dict(zip(points.numerators, values_at(points, inside[0]), strict=True))[variable]
            roots = roots_of(minimal)
            places = [place for place, root in enumerate(roots) if root.overlaps(ball)]
            if len(inside) == len(places) == 1:
                return places[0], roots
    raise AssertionError("the precisions do not run out")


def minimal_polynomial(points: Parametrisation, variable: int) -> fmpz_poly:
    (polynomial,) = run(basis_of_points(points, [variable])).polynomials
    terms = {int(m[variable]): c.p for m, c in polynomial.terms()}
    return fmpz_poly([terms.get(k, 0) for k in range(max(terms) + 1)])


def roots_of(irreducible: fmpz_poly) -> list[acb]:
    """Return disjoint balls, the real roots first and in order. Their imaginary parts are exactly zero."""
    return _remembered_roots(tuple(irreducible.coeffs()), flint.ctx.prec)


@lru_cache(maxsize=32)
def _remembered_roots(coefficients: tuple[fmpz, ...], bits: int) -> list[acb]:
    """Every point of an orbit asks for the same roots."""
    pairs: Any = fmpz_poly(list(coefficients)).complex_roots()
    return [root for root, _ in pairs]


def values_at(points: Parametrisation, root: acb) -> list[acb]:
    with flint.ctx.workprec(2 * flint.ctx.prec + points.denominator.height_bits()):
        bottom = acb_poly(points.denominator)(root)
        return [acb_poly(top)(root) / bottom for top in points.numerators.values()]


def _precisions(bits: int) -> Iterator[int]:
    while True:
        yield bits
        bits *= 2


def _as_surd(minimal: fmpz_poly, ball: acb) -> tuple[acb, Surd | None]:
    """Return the root in a ball, with exact zeros, and as a surd. Return no surd while both roots fit."""
    if minimal.degree() == 1:
        return acb(fmpq(-minimal[0], minimal[1])), Surd(Fraction(-int(minimal[0]), int(minimal[1])))
    c, b, a = map(int, minimal.coeffs())
    square, radicand = 1, b * b - 4 * a * c
    for factor, power in fmpz(radicand).factor_smooth(16):
        whole = factor.isqrt() ** power if factor.is_square() else factor ** (power // 2)
        square, radicand = square * int(whole), radicand // int(whole) ** 2
    surds = [Surd(Fraction(-b, 2 * a), Fraction(sign * square, 2 * a), radicand) for sign in (1, -1)]
    values = [(_fmpq(s.rational) + acb(radicand).sqrt() * _fmpq(s.factor), s) for s in surds]
    fitting = [(value, surd) for value, surd in values if value.overlaps(ball)]
    return fitting[0] if len(fitting) == 1 else (acb(arb("nan"), arb("nan")), None)


def _with_exact_zeros(ball: acb, variable: int, minimal: Callable[[int], fmpz_poly]) -> acb:
    """Return the ball with a part set to zero if it is proved to be."""

    def is_real(value: acb, polynomial: fmpz_poly) -> bool:
        near = [root for root in roots_of(polynomial) if root.overlaps(value)]
        return len(near) == 1 and near[0].imag.is_zero()

    if ball.imag.contains(0) and not ball.imag.is_zero() and is_real(ball, minimal(variable)):
        return acb(ball.real)
    if ball.real.contains(0) and not ball.imag.contains(0):
        # If z is imaginary, -z is its conjugate. So its polynomial m is even, and iz is a real root of m(ix).
        coefficients = minimal(variable).coeffs()
        turned = fmpz_poly([c * (-1) ** (k // 2) for k, c in enumerate(coefficients)])
        if not any(coefficients[1::2]) and is_real(ball * acb(0, 1), turned):
            return acb(0, ball.imag)
    return ball


def certified_decimal(ball: arb, digits: int) -> str | None:
    """Return what every number in a ball rounds to, or None if they differ."""
    if ball.is_zero():
        return "0"
    if not ball.is_finite() or ball.contains(0):
        return None
    centre, radius = _fraction(ball.mid()), _fraction(ball.rad())
    context = decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
    low, high = (_rounded(end, context) for end in (centre - radius, centre + radius))
    return low if low == high or radius * 10 ** (digits + _TIE) < abs(centre) else None


def _rounded(number: Fraction, context: decimal.Context) -> str:
    value = context.divide(decimal.Decimal(number.numerator), decimal.Decimal(number.denominator))
    last = decimal.Decimal(1).scaleb(value.adjusted() - context.prec + 1, context)
    return str(value.quantize(last, context=context)).replace("E", "e")


def _disc(root: acb) -> Disc:
    radius = max(_fraction(part.rad()) for part in (root.real, root.imag))
    return Disc(_fraction(root.real.mid()), _fraction(root.imag.mid()), radius)


def _fraction(exact: arb) -> Fraction:
    mantissa, exponent = exact.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _fmpq(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)
