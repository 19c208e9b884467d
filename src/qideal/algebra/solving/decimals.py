"""Correctly rounded decimals, as text."""

import decimal
from fractions import Fraction

import flint
from flint import arb

from qideal.algebra.solving.roots import as_fraction


def rounded(number: Fraction, digits: int) -> str:
    """Return a number to so many significant digits. A tie goes to the even digit.

    >>> rounded(Fraction(1, 8), 2), rounded(Fraction(1000), 2)
    ('0.12', '1.0e+3')
    """
    if not number:
        return "0"
    context = decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
    value = context.divide(decimal.Decimal(number.numerator), decimal.Decimal(number.denominator))
    last = decimal.Decimal(1).scaleb(value.adjusted() - context.prec + 1, context)
    return str(value.quantize(last, context=context)).replace("E", "e")


def certified(ball: arb, digits: int) -> str | Fraction | None:
    """Return what every number in a ball rounds to, or else the one number in it at which that changes.

    Return None if the ball is too wide for either.
    """
    if ball.is_zero():
        return "0"
    if not ball.is_finite():
        return None
    if ball.contains(0):
        return Fraction()
    with flint.ctx.workprec(4 * digits + 40):
        short = +ball
    for candidate in short, ball:
        centre, radius = as_fraction(candidate.mid()), as_fraction(candidate.rad())
        low, high = (rounded(end, digits) for end in (centre - radius, centre + radius))
        if low == high:
            return low
    is_tight = ball.rel_accuracy_bits() > 4 * digits + 8
    return sum(map(Fraction, map(decimal.Decimal, (low, high))), Fraction()) / 2 if is_tight else None
