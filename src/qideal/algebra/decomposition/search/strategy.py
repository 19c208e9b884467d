"""Which ways to close a leaf race, when each starts, and its share of the time.

The times are in seconds of the race. They decide only how soon an answer comes, never which.
"""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from typing import NamedTuple

from qideal.algebra.decomposition import rules
from qideal.algebra.decomposition.leaves import methods as leaves
from qideal.algebra.decomposition.leaves.blocks import Decompose, blocks_of
from qideal.algebra.decomposition.problems.problem import Problem
from qideal.algebra.groebner.counting import bezout_number
from qideal.algebra.polynomials.arithmetic import variables_of

Method = Callable[[Problem], Awaitable[leaves.Outcome]]
Rules = tuple[rules.Rule, ...]


class Way(NamedTuple):
    """An engine's method or more rules, with its timing as in `Attempt`."""

    by: Method | Rules
    after: float = 0.0
    share: float = 1.0
    sprint: float = 0.0


def ways(leaf: Problem, applied: Rules, whole: bool, proof: bool) -> Iterator[Way]:
    """Yield the general ways. Singular's routines are at work on a ``whole`` ideal already."""
    equations = leaf.system.polynomials
    variables = len(variables_of(equations))
    spare = variables - len(equations)
    is_fresh, over_q = applied is rules.SIMPLIFYING, leaf.ring.characteristic == 0
    if leaf.over and leaf.over.parameters:
        yield Way(leaves.by_parameters, after=0.02, share=2)
    if is_fresh and spare >= (0 if leaf.backlog else 1):
        # With variables to spare, solving for some is the best chance, and the engines stand by.
        yield Way(rules.SUBSTITUTING, share=3)
        yield Way(leaves.by_basis, after=0.2, share=0.2)
        if over_q and not whole:
            yield Way(leaves.by_singular, after=0.2, share=0.2)
        return
    if over_q and spare <= 0 and leaf.solved + variables <= leaf.bound:
        wait = 0.015 if bezout_number(leaf.system) < 50 else 0  # starting msolve takes about that long
        yield Way(partial(leaves.by_points, proof=proof), after=wait, share=4, sprint=0.3)
    yield Way(leaves.by_basis, sprint=0.1)
    if over_q and not whole:
        yield Way(leaves.by_singular, after=0.05, share=0.5)
    if is_fresh:
        yield Way(rules.SUBSTITUTING, after=0.1, share=0.25)
    elif applied is rules.SUBSTITUTING:
        yield Way(rules.ELIMINATING, after=0.02)


def short_cuts(leaf: Problem, canonical: bool, decompose: Decompose) -> Iterator[Way]:
    """Yield the ways that are worth trying only before the rules that make equations longer."""
    if not leaf.over and len(blocks_of(leaf.system)) > 1:
        yield Way(partial(leaves.by_blocks, decompose=decompose), after=0.02, share=2)
    if not canonical and len(variables_of(leaf.equations)) > len(leaf.equations):
        yield Way(leaves.by_slices, after=0.1, share=0.5)
