"""A coordinate as an exact number: as text if it is simple, and always in SymPy."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from qideal.algebra.groebner.parametrisation import Parametrisation
from qideal.algebra.solving.numerics import Disc, Surd, locate, minimal_polynomial

if TYPE_CHECKING:
    from sympy import Expr


def surd_text(surd: Surd) -> str:
    """Return a surd as SymPy would read it.

    >>> from fractions import Fraction
    >>> surd_text(Surd(Fraction(-1, 2), Fraction(-1, 2), -3))
    '-1/2 - sqrt(3)*I/2'
    """
    rational, factor = (fmpq(part.numerator, part.denominator) for part in surd[:2])
    if not factor:
        return str(rational)
    radicand = fmpq(abs(surd.radicand))
    parts = (
        [str(abs(factor.p))] * (abs(factor.p) != 1)
        + [f"sqrt({radicand})"] * (radicand != 1)
        + ["I"] * (surd.radicand < 0)
    )
    root = "*".join(parts) + f"/{factor.q}" * (factor.q != 1)
    if not rational:
        return "-" * (factor < 0) + root
    return f"{rational} {'-' if factor < 0 else '+'} {root}"


def surd_in_sympy(surd: Surd) -> Expr:
    import sympy

    return sympy.S(surd.rational) + sympy.S(surd.factor) * sympy.sqrt(surd.radicand)


def root_in_sympy(points: Parametrisation, disc: Disc, variable: int) -> Expr:
    """Return a coordinate as a ``CRootOf`` its minimal polynomial."""
    import sympy

    minimal = minimal_polynomial(points, variable)
    place, roots = locate(points, disc, variable, minimal)
    polynomial = sympy.Poly([int(c) for c in reversed(minimal.coeffs())], sympy.Symbol("x"))
    if roots[place].imag.is_zero():
        return sympy.CRootOf(polynomial, place)
    # SymPy has an order of its own for the other roots, so compare values that tell them apart.
    gap = min(abs(root - roots[place]).lower() for root in roots if root is not roots[place])
    digits = 15 + max(int(float((abs(roots[place]) / gap).log()) / 2.3), 0)
    wanted = sum(
        sympy.Float(part.mid().str(digits + 5, radius=False), digits + 5) * unit
        for part, unit in [(roots[place].real, 1), (roots[place].imag, sympy.I)]
    )

    def distance(root: Expr) -> Expr:
        return abs(
            root.xreplace({atom: atom.eval_approx(digits) for atom in root.atoms(sympy.CRootOf)}) - wanted
        ).evalf(digits)

    return min(
        (sympy.CRootOf(polynomial, k) for k, root in enumerate(roots) if not root.imag.is_zero()),
        key=distance,
    )
