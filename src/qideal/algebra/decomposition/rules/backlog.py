"""Take on the equations of a long list one at a time, since the shortest few often settle a case."""

from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.polynomials.arithmetic import variables_of


async def admit(problem: Problem) -> list[Problem] | None:
    """Take the next equation, unless there are already more than enough to leave no solution.

    With fewer than two the problem is prime, and the search picks an equation that does not vanish on it.
    """
    if problem.backlog and 2 <= len(problem.equations) <= len(variables_of(problem.equations)):
        return [await problem.admitting(0)]
    return None
