"""The paper's formulas for families 2b, 3b and 4b, and its conjectures for the D10 models."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from flint import fmpq

from qideal.audit.claim import Claim, unchecked
from qideal.audit.comparison import Series, Weights, agree, f, method, root
from qideal.families import paper

Sides = tuple[Series, Series]

_TELESCOPING = "The proof is by creative telescoping, which is out of scope."


def _normal_2b(lam: fmpq) -> Weights:
    return Weights.of(NW=1, N=2, NE=1, SW=1, S=1, W=lam)


def _terms_in_z(lam: fmpq, t: Series) -> Series:
    """Return the terms in Z that the equations for T, U and V share."""
    z = (t * (4 * t + 1) / (1 + 6 * t + 12 * t**2 + 4 * (2 + lam) * t**3)).reversion()
    return -(3 * t**2 * (lam - 4) + 3 * t + 1) * z + t * (6 * t + 1) * (lam + 2) * z**2


def _to_normal_2b(corrected: bool, a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    normal, beta = _normal_2b(a.W / root(a.SW * a.NW, 2)), root(a.NW / a.SW, 2)
    return f(a, x, y), f(normal, a.S / a.SW * x, beta * y)((a.N if corrected else 1) / (2 * beta) * t)


def _equation_t(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    lam, series = a.W, f(a, 0, 0)
    return t**4 * series**2 + (2 * t * lam + 1) * t**2 * series + t * (4 * t + 1) + _terms_in_z(lam, t), 0


def _equation_u(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    lam, u = a.W, f(a, x, 0)
    left = (x + 1) ** 2 * t**4 * u**2 + (2 * t * lam - x + 1) * t**2 * u + t * (t * (x + 4) + 1)
    return left + _terms_in_z(lam, t), 0


def _v(a: Weights, y: fmpq, t: Series) -> Series:
    """Return the V for which f(0, y, t) = (-1 + √(1 + t y V)) / (t y)."""
    return 2 * f(a, 0, y) + t * y * f(a, 0, y) ** 2


def _equation_v(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    lam, v, tail = a.W, _v(a, y, t), _terms_in_z(a.W, t)
    linear = (
        t**2 * (6 * lam * y**2 + 4 * lam + 2 * y**3 + 18 * y) + t * (-2 * lam * y + 2 * y**2 + 4 * y + 2) - y
    )
    constant = t * (4 * t * lam * y + t * y**2 + 16 * t + 2 * y + 4)
    return (lam * y + y**2 + 1) ** 2 * t**4 * v**2 + (
        4 * t * y * tail + t * linear
    ) * v + constant + 4 * tail, 0


def _v_at_zero(value: int, a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    return _v(a, y, t)[0], value


def _shared_excursions(north: int, a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    return f(Weights.of(SW=1, S=2, SE=1, NE=1, N=north, E=a.W), 0, 0), f(a, 0, 0)


def _to_gessel(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    return f(a, x, y), f(Weights.of("gessel"), root(a.E / a.W, 2) * x, a.NE / a.E * y)(root(a.E * a.W, 2) * t)


def _d10_z(t: Series) -> Series:
    return (t / (4 * t**3 + 8 * t**2 + 2 * t + 1)).reversion()


def _d10_first_terms(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    return sum(_d10_z(t)[n] * t**n for n in range(5)), t + 2 * t**2 + 12 * t**3 + 60 * t**4


def _d10_excursions(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    z = _d10_z(t)
    return f(a, 0, 0), z / t * (1 - 2 * z + 2 * z**3)


def _d10_axis(a: Weights, x: fmpq, y: fmpq, t: Series) -> Sides:
    z = _d10_z(t)
    p = 2 * z + (x - 1) * x * (4 * z**3 + 8 * z**2 - 2 * (x - 1) * z + 1)
    top = p - (x - 2 * z) * (2 * x * z + x - 1) * (1 - 4 * x * z * (z + 1)).sqrt()
    return f(a, x, 0), top / (2 * t * x**2 * (x + 1) ** 2 * z)


def claims() -> Iterator[Claim]:
    normal = [_normal_2b(lam) for lam in (fmpq(0), fmpq(3), fmpq(-2, 5))]
    scaled = [
        a.scaled(*scales)
        for a, scales in zip(normal, [(2, 3, 5), (fmpq(1, 2), 7, 1), (3, 2, 4)], strict=True)
    ]
    how = method(normal)
    yield Claim(
        "5.3",
        "The substitution that gives f_λ for family 2b",
        how,
        agree(scaled, partial(_to_normal_2b, False)),
        "the factor of t lacks a_{0,1}: it is (a_{0,1}/2) √(a_{-1,-1}/a_{-1,1}). "
        "In the normal form, a_{-1,0} is λ and not also 0",
        agree(scaled, partial(_to_normal_2b, True)),
    )
    yield Claim("5.3", "The equation for T = f_λ(0, 0, t)", how, agree(normal, _equation_t))
    yield Claim("5.3", "The equation for U = f_λ(x, 0, t)", how, agree(normal, _equation_u))
    yield Claim("5.3", "The equation for V, which gives f_λ(0, y, t)", how, agree(normal, _equation_v))
    yield Claim(
        "5.3",
        "V(0) = 1",
        "against the recurrence, at the same weightings and points",
        agree(normal, partial(_v_at_zero, 1)),
        "V(0) = 2",
        agree(normal, partial(_v_at_zero, 2)),
    )
    yield Claim(
        "5.3",
        "The normal forms of 2b and 3b have the same excursions (3b's is printed with a_{0,1} = 0)",
        how,
        agree(normal, partial(_shared_excursions, 0)),
        "a_{0,1} = 1, as the same sentence goes on to say",
        agree(normal, partial(_shared_excursions, 1)),
    )
    yield unchecked(
        "5.3", "The proof that family 2b is algebraic, with its recurrence of order 14", _TELESCOPING
    )
    yield unchecked(
        "5.3", "The proof that family 3b is D-finite, with its equations of order 11", _TELESCOPING
    )

    gessel = [
        Weights.of("gessel").scaled(*scales)
        for scales in [(2, 3, 5), (fmpq(1, 2), -7, 1), (3, 1, fmpq(2, 7))]
    ]
    yield Claim("6", "The substitution that gives Gessel walks", method(gessel), agree(gessel, _to_gessel))

    left, middle = (Weights.of(paper.D10_MODELS[name]) for name in ("5a", "5b"))
    both = [left, middle]
    yield Claim(
        "7",
        "Z = t + 2t² + 12t³ + 60t⁴ + ...",
        "exact, by inverting the series",
        agree([left], _d10_first_terms),
    )
    yield Claim(
        "7",
        "Conjecture: f(0, 0, t) for the left and middle models",
        method(both),
        agree(both, _d10_excursions),
    )
    yield Claim("7", "Conjecture: f(x, 0, t) for the left model", method([left]), agree([left], _d10_axis))
    yield Claim(
        "7",
        "f(x, 0, t) = f(0, x, t) for the left and middle models",
        method(both),
        agree(both, lambda a, x, y, t: (f(a, x, 0), f(a, 0, x))),
    )
    yield unchecked(
        "7",
        "Conjecture: f(x, 0, t) is algebraic for the middle and right models, of degree 24 for the right one",
        "The paper prints no equation to check.",
    )
