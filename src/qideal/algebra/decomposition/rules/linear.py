"""Solve for a variable that occurs linearly."""

from collections.abc import Iterator

from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.decomposition.problems.steps import Solved


async def solve_affine(problem: Problem) -> list[Problem] | None:
    """Use an equation of degree 1, which no method is the worse for."""
    affine = [f for f in problem.equations if f.total_degree() == 1]
    if not affine:
        return None
    equation = min(affine, key=len)
    # Its leading variable, so that the equation may stand in a Gröbner basis as it is.
    return await problem.without(equation).after(Solved(equation, equation.monomial(0).index(1)))


async def solve_linear(problem: Problem) -> list[Problem] | None:
    """Split on an equation a*x + b: either a is nonzero and x = -b/a, or b and a first factor of a vanish."""
    best = min(_candidates(problem), key=lambda candidate: candidate[0], default=None)
    if best is None:
        return None
    step = best[1]
    rest, poles = problem.without(step.equation), await problem.factors_that_may_vanish(step.pole)
    degenerate = rest.plus([step.equation.subs({step.variable: 0})]).cases(poles)
    return [*await rest.avoiding(poles).after(step), *degenerate]


def _candidates(problem: Problem) -> Iterator[tuple[int, Solved]]:
    degrees = [f.degrees() for f in problem.equations]
    for equation, own in zip(problem.equations, degrees, strict=True):
        for variable in (i for i, degree in enumerate(own[: problem.unknowns]) if degree == 1):
            pole = equation.derivative(variable)
            is_safe = not any(pole.degrees()[: problem.unknowns])
            growth = sum(
                len(f) * len(equation) ** min(int(other[variable]), 12)
                for f, other in zip(problem.equations, degrees, strict=True)
                if other[variable] > 0 and f is not equation
            )
            # A simple pole matters most: each of its factors starts a case, and must be saturated by.
            yield (
                (growth + 10) * (1 if is_safe else 1 + len(pole) * int(pole.total_degree())) ** 2,
                Solved(equation, variable),
            )
