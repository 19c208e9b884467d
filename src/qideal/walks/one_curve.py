"""The group on the one kernel curve that a value of t gives: the probabilists' group of the walk."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from flint import fmpq, fmpq_poly

from qideal.errors import InputError
from qideal.walks.group import alternate, step_polynomial
from qideal.walks.rational import X, Y

#: The largest finite order of a rational point of an elliptic curve (Mazur), and also of a Möbius
#: map over a quadratic field, which is what ΦΨ is on each component of a singular curve.
ORDER_BOUND = 12
ORDER_THEOREM = "ΦΨ has order at most 12 or infinite order on a curve over Q (Mazur, if the curve is smooth)"


@dataclass(frozen=True)
class _Residue:
    """An element of Q[y]/(modulus): a coordinate of the two points of the curve above one x."""

    value: fmpq_poly
    modulus: fmpq_poly

    def __add__(self, other: Any) -> _Residue:
        return _Residue(self.value + getattr(other, "value", other), self.modulus)

    def __mul__(self, other: Any) -> _Residue:
        return _Residue(self.value * getattr(other, "value", other) % self.modulus, self.modulus)

    __radd__ = __add__

    def __truediv__(self, other: _Residue) -> _Residue:
        common, inverse, _ = other.value.xgcd(self.modulus)
        if common.degree() != 0:
            raise ZeroDivisionError
        return self * inverse


def order_on_curve(weights: Sequence[fmpq], t: fmpq) -> int | None:
    """Return the order of the group on the curve K(x, y, t) = 0, or None if it is infinite.

    ΦΨ is a translation of an elliptic curve, or a Möbius map of each rational component. Either is
    the identity once it fixes three points, so the points above three values of x decide.
    """
    curve = ((1 - step_polynomial(weights) * t) * X * Y).numerator
    if t == 0:
        raise InputError("at t = 0 the kernel is 1, and there is no curve")
    if any(min(factor.degrees()) == 0 or power > 1 for factor, power in curve.factor()[1]):
        raise InputError(
            f"at t = {t} the kernel curve is doubled or contains a line parallel to an axis, "
            "so Φ and Ψ do not act on it"
        )
    returns = set(range(1, ORDER_BOUND + 1))
    tested = 0
    for x in count(2):
        fibre = curve.subs({0: x}).to_dict()
        modulus = fmpq_poly([fibre.get((0, power), 0) for power in range(3)])
        if modulus.degree() < 2 or modulus.discriminant() == 0:
            continue
        start = _Residue(fmpq_poly([x]), modulus), _Residue(fmpq_poly([0, 1]), modulus)
        try:
            images = list(islice(alternate(weights, start), 0, 2 * max(returns) + 1, 2))
        except ZeroDivisionError:  # this orbit meets a zero or a pole, as only finitely many do
            continue
        returns = {n for n in returns if images[n] == start}
        tested += 1
        if not returns or tested == 3:
            break
    return 2 * min(returns) if returns else None
