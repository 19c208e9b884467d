"""A polynomial over a denominator in the field's symbols, such as x/a for a parameter a."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qideal.algebra.polynomials.ring import Polynomial


@dataclass(frozen=True)
class Quotient:
    """Mixes with polynomials in arithmetic. Questions about its size go to its top."""

    top: Polynomial
    bottom: Polynomial

    @staticmethod
    def of(value: Polynomial | Quotient) -> Quotient:
        return value if isinstance(value, Quotient) else Quotient(value, value**0)

    def __add__(self, other: Polynomial | Quotient) -> Quotient:
        that = self.of(other)
        return _cancelled(self.top * that.bottom + that.top * self.bottom, self.bottom * that.bottom)

    def __mul__(self, other: Polynomial | Quotient) -> Quotient:
        that = self.of(other)
        return _cancelled(self.top * that.top, self.bottom * that.bottom)

    def __truediv__(self, other: Polynomial | Quotient) -> Quotient:
        that = self.of(other)
        return _cancelled(self.top * that.bottom, self.bottom * that.top)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: Polynomial | Quotient) -> Quotient:
        return self + -other

    def __rsub__(self, other: Polynomial) -> Quotient:
        return self.of(other) - self

    def __pow__(self, exponent: int) -> Quotient:
        return Quotient(self.top**exponent, self.bottom**exponent)

    def __len__(self) -> int:
        return max(len(self.top), len(self.bottom))

    def __getattr__(self, name: str) -> Any:
        if name not in ("degrees", "total_degree", "coeffs", "is_zero", "is_constant", "leading_coefficient"):
            raise AttributeError(name)
        return getattr(self.top, name)


def _cancelled(top: Polynomial, bottom: Polynomial) -> Quotient:
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return Quotient(top / common, bottom / common)
