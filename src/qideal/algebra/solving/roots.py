"""The roots of an irreducible integer polynomial: isolated, refined and compared, all with proof."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import flint
from flint import acb, acb_poly, arb, arb_poly, fmpq, fmpq_poly, fmpz_poly

from qideal.runtime import steering

#: Below this degree FLINT needs less time than NumPy takes to load.
_MANY_ROOTS = 24


class Disc(NamedTuple):
    """A square that holds one root and no other. It is real if ``im`` is 0. Unlike a ball, this pickles."""

    re: Fraction
    im: Fraction
    radius: Fraction

    @staticmethod
    def around(ball: acb) -> Disc:
        radius = max(as_fraction(part.rad()) for part in (ball.real, ball.imag))
        return Disc(as_fraction(ball.real.mid()), as_fraction(ball.imag.mid()), radius)

    def conjugate(self) -> Disc:
        return Disc(self.re, -self.im, self.radius)

    def holds(self, inner: Disc) -> bool:
        return max(abs(self.re - inner.re), abs(self.im - inner.im)) + inner.radius <= self.radius

    def meets(self, other: Disc) -> bool:
        return max(abs(self.re - other.re), abs(self.im - other.im)) <= self.radius + other.radius


class Roots:
    """A polynomial, ready to have its roots found."""

    def __init__(self, polynomial: fmpz_poly) -> None:
        self.polynomial = polynomial
        self._by_flint: dict[int, list[acb]] = {}
        self._pairs = list(zip(as_balls(polynomial), as_balls(polynomial.derivative()), strict=True))
        #: The bits that evaluation has been seen to lose.
        self._lost = 32

    def isolated(self) -> list[Disc]:
        """Return the real roots in order, and then one of each pair of conjugates, the upper."""
        found = self.polynomial.degree() > steering.threshold(_MANY_ROOTS) + 1 and self._by_secular_equation()
        steering.note("roots by the secular equation" if found else "roots by FLINT")
        for bits in precisions(64):
            if found:
                break
            found = _apart([Disc.around(ball) for ball in self._all(bits)], Fraction(1, 2**bits))
        assert found
        return sorted((disc for disc in found if disc.im >= 0), key=lambda disc: (disc.im > 0, disc.re))

    def ball(self, disc: Disc, bits: int) -> acb:
        """Return the root in a disc, to about so many significant bits."""
        if self.polynomial.degree() > 2 and (ball := self._by_newton(disc, bits)) is not None:
            return ball
        for more in precisions(1 << (bits - 1).bit_length()):
            if len(near := [ball for ball in self._all(more) if Disc.around(ball).meets(disc)]) == 1:
                return near[0]
        raise AssertionError("the precisions do not run out")

    def lies_on(self, disc: Disc, part: int, level: Fraction) -> bool:
        """Return whether the real part (0) or the imaginary part (1) of a root is exactly some number."""
        if not disc.im:
            return level == 0 if part else self.polynomial(as_fmpq(level)) == 0
        # Along that line the polynomial has a real and an imaginary part, and both must vanish.
        s, q = fmpq_poly([0, 1]), fmpq_poly([as_fmpq(level)])
        (x, y), re, im = (s, q) if part else (q, s), fmpq_poly(), fmpq_poly()
        for c in reversed(self.polynomial.coeffs()):
            re, im = re * x - im * y + c, re * y + im * x
        line = Roots(re.gcd(im).numer())
        for bits in precisions(64):
            along = [Disc.around(ball) for ball in line._all(bits) if ball.imag.is_zero()]
            on_it = [Disc(*((own.re, level) if part else (level, own.re)), own.radius) for own in along]
            # One that is inside the disc is this root. If none even meets the root's ball, none is.
            ours = Disc.around(self.ball(disc, bits))
            if any(map(disc.holds, on_it)) or not any(map(ours.meets, on_it)):
                return any(map(disc.holds, on_it))
        raise AssertionError("the precisions do not run out")

    def _all(self, bits: int) -> list[acb]:
        if bits not in self._by_flint:
            with flint.ctx.workprec(bits):
                pairs: Any = self.polynomial.complex_roots()
            self._by_flint[bits] = [root for root, _ in pairs]
        return self._by_flint[bits]

    def _by_secular_equation(self) -> list[Disc] | None:
        """Disjoint squares that hold a root each, as many as there are roots, hold exactly one each.

        One that is symmetric about the real axis then holds a real root.
        """
        from qideal.algebra.solving.secular import approximate_roots

        discs = []
        for z, gap in approximate_roots(self.polynomial) or ():
            # Each is a fifth of the way to its neighbour, and may be moved or mirrored by far less.
            if z.imag > -gap / 100:
                im = z.imag if z.imag > gap / 100 else 0
                discs.append(Disc(Fraction(z.real), Fraction(im), Fraction(gap / 5)))
        if sum(2 if disc.im else 1 for disc in discs) != self.polynomial.degree():
            return None
        if any(0 < disc.im <= disc.radius or self._by_newton(disc, 40) is None for disc in discs):
            return None
        return discs

    def _by_newton(self, disc: Disc, bits: int) -> acb | None:
        """Return a ball inside the disc. Some root is always within n |f / f'| of any point."""
        f, slope = self._pairs[bool(disc.im)]
        with flint.ctx.workprec(max(bits, disc.re.numerator.bit_length(), 64)):
            centre = acb(as_fmpq(disc.re), as_fmpq(disc.im))
        z, known = centre.mid() if disc.im else centre.real.mid(), 40
        for _ in range(bits.bit_length() + 8):
            wanted = min(2 * known, bits) + 16
            with flint.ctx.workprec(wanted + self._lost):
                step = f(z) / slope(z)
                if not step.is_finite() or step.rad() > abs(z) * arb(2) ** -wanted:
                    self._lost += self._lost // 2 + 32
                    continue
                radius = (abs(step) * self.polynomial.degree()).upper()
                if radius < abs(z) * arb(2) ** -bits:
                    ball = acb(arb(z.real, radius), arb(z.imag, radius) if disc.im else 0)
                    return ball if disc.holds(Disc.around(ball)) else None
                known = max(min(2 * arb(abs(z).mid(), abs(step).upper()).rel_accuracy_bits(), wanted), 40)
                z = (z - step).mid()
        return None


def _apart(discs: list[Disc], margin: Fraction) -> list[Disc] | None:
    """Return the squares widened, if they are then still disjoint."""
    wide = [
        Disc(disc.re, disc.im, 16 * disc.radius + (abs(disc.re) + abs(disc.im)) * margin) for disc in discs
    ]
    return None if any(a.meets(b) for i, a in enumerate(wide) for b in wide[:i]) else wide


def as_balls(polynomial: fmpz_poly) -> tuple[Any, Any]:
    """Return a polynomial, with no rounding, for evaluation at real balls and at complex ones."""
    with flint.ctx.workprec(polynomial.height_bits() + 2):
        return arb_poly(polynomial), acb_poly(polynomial)


def precisions(bits: int) -> Iterator[int]:
    while True:
        yield bits
        bits *= 2


def as_fraction(exact: arb) -> Fraction:
    mantissa, exponent = map(int, exact.man_exp())
    return Fraction(mantissa << exponent) if exponent >= 0 else Fraction(mantissa, 1 << -exponent)


def as_fmpq(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)
