"""From a few solutions to all, by moving the coefficients round in loops (Duff and others).

Solutions are carried to and fro between the system and a random one with its pattern, by a new route each
time, and so come back permuted. The number of paths is a small multiple of that of the solutions, however
large the mixed volume is.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from qideal.algebra.homotopy.clusters import clusters
from qideal.algebra.homotopy.deformation import Deformation, Starts
from qideal.algebra.homotopy.equations import Equations
from qideal.algebra.homotopy.mixed_cells import Lifting
from qideal.algebra.homotopy.newton import Newton
from qideal.algebra.homotopy.paths import Effort, endpoints
from qideal.algebra.polynomials.pattern import Pattern

#: Newton's method is tried from so many random points, for so many double steps.
_GUESSES, _STEPS = 64, 30


class Loops:
    """The system is side 0, and the random one is side 1. Points are rows."""

    def __init__(self, equations: Equations, pattern: Pattern) -> None:
        self._rng = np.random.default_rng(0)
        self._lifting = Lifting.of([(np.array(own), np.zeros(len(own))) for own in equations.supports])
        own, form_of = (
            equations.in_doubles()[0],
            {m: k for k, f in enumerate(pattern.forms) for m in f.monoms()},
        )
        forms = [form_of.get(m, -1) for support in equations.supports for m in support]
        turns = self._turns(equations.count, len(pattern.forms) + 1)[self._lifting.owners, forms]
        is_fixed = np.isin(self._lifting.owners, list(pattern.fixed))
        self._sides = own, np.where(is_fixed, own, np.where(own == 0, 1, own) * turns)

    @np.errstate(all="ignore")
    def guessed(self, side: int) -> np.ndarray:
        """Return the solutions that Newton's method reaches from random points."""
        n, newton = self._lifting.exponents.shape[1], Newton(self.route(side), 1)
        x, zeros = self._turns(n, _GUESSES), np.zeros((2 * n, _GUESSES))
        for _ in range(_STEPS):
            first, second, _ = newton(x, zeros[0], zeros)
            x = x - first - second
        return np.asarray(x.T[abs(first).max(axis=0) < 1e-10])

    def route(self, side: int) -> Deformation:
        """Return a new straight path that leaves the other side at the time 1, and ends at this one."""
        end, start = self._sides[side], self._sides[1 - side]
        # Multiples of the equations have the same solutions, but the line from them is another.
        start = start * self._turns(len(self._lifting.starts) - 1)[self._lifting.owners]
        return Deformation(self._lifting, np.array([end, 0 * end]), end + (end - start) / math.expm1(-1))

    def _turns(self, *shape: int) -> np.ndarray:
        return np.asarray(np.exp(2j * np.pi * self._rng.random(shape)))


def carried(route: Deformation, points: np.ndarray) -> np.ndarray:
    starts = Starts(points.T, np.ones(len(points)), np.zeros((2 * points.shape[1], len(points))))
    return endpoints(route, starts, Effort(1, 1))


def distinct(parts: Sequence[np.ndarray]) -> np.ndarray:
    points = np.concatenate(parts)
    points = points[np.isfinite(points).all(axis=1)]
    # Ill-conditioned points come back with few digits. One direction alone would then confuse many.
    errors = 1e-7 * abs(points).max(axis=1, keepdims=True, initial=1)
    labels = np.transpose([clusters(points * turn, errors) for turn in (1, 1j)])
    return np.asarray(points[np.unique(labels, return_index=True, axis=0)[1]])
