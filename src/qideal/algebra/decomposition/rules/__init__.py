"""Rules that need no engine, and the order in which they are tried.

A rule looks at a problem, and returns the problems that replace it, or None if it has nothing to
say. The new problems are disjoint, and between them they seek what the old one did.
"""

from collections.abc import Awaitable, Callable

from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.decomposition.rules.backlog import admit
from qideal.algebra.decomposition.rules.factoring import factor, prune
from qideal.algebra.decomposition.rules.grading import dehomogenise, solve_binomial, use_grading
from qideal.algebra.decomposition.rules.linear import solve_affine, solve_linear
from qideal.algebra.decomposition.rules.remainders import divide

Rule = Callable[[Problem], Awaitable[list[Problem] | None]]

#: These only ever help.
SIMPLIFYING: tuple[Rule, ...] = (prune, solve_affine, factor, dehomogenise)
#: These remove variables at the price of larger equations, so they race with the engines.
SUBSTITUTING = (*SIMPLIFYING, solve_linear, solve_binomial, admit, use_grading)
ELIMINATING = (*SUBSTITUTING, divide)
