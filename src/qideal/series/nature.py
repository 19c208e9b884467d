"""What is known of a model's generating function, and from which theorem or observation."""

from collections.abc import Collection
from typing import NamedTuple

from qideal.walks.model import Model, support_of
from qideal.walks.steps import has_one_boundary, is_degenerate, never_leaves_origin

_PAPER = "Kauers and Yatchak (2015)"
_D_FINITE = "Dreyfus, Elvey Price and Raschel; see arXiv:2509.22464"
_HALF_PLANE = "Flajolet and Sedgewick, Analytic Combinatorics, VII.8"
_PROVED_ALGEBRAIC = {"1b": "5.2", "2b": "5.3", "4b": "6"}
_PROVED_D_FINITE = {4: "Theorem 1", 6: "Theorem 2", 8: "Theorem 3"}


class Nature(NamedTuple):
    """A statement about f(x, y, t), what it rests on, and what is only observed beyond it."""

    statement: str
    rests_on: str
    observation: str | None = None


def nature(model: Model, order: int | None, families: Collection[str], orbit_sum_zero: bool | None) -> Nature:
    """Return the strongest statement whose hypotheses a model with numbers as weights meets."""
    support = support_of(model)
    nonnegative = min(model.weights) >= 0
    if never_leaves_origin(support):
        return Nature("rational", "no step can be the first, so f = 1")
    if not model.is_interesting or has_one_boundary(support):
        return Nature("algebraic", f"at most one boundary constrains the walks ({_HALF_PLANE})")
    if order is None:
        if not nonnegative:
            return Nature("unknown", "the theorems on infinite groups assume non-negative weights")
        source = (
            "Dreyfus, Hardouin, Roques and Singer, arXiv:1710.02848" if is_degenerate(support) else _D_FINITE
        )
        return Nature("not D-finite", f"a cited theorem, for non-negative weights ({source})")
    for family in families:
        if family in _PROVED_ALGEBRAIC:
            return Nature(
                "algebraic",
                f"a cited proof for family {family} ({_PAPER}, section {_PROVED_ALGEBRAIC[family]})",
            )
    observed = None
    if nonnegative:
        claim = (
            "algebraic, as its orbit sum is zero"
            if orbit_sum_zero
            else "not algebraic, as its orbit sum is not zero"
        )
        observed = f"expected to be {claim}: an observation of {_PAPER}, not a theorem"
    if order in _PROVED_D_FINITE:
        return Nature("D-finite", f"a cited theorem ({_PAPER}, {_PROVED_D_FINITE[order]})", observed)
    which = "non-negative weights" if nonnegative else "its normal form, which has positive weights"
    return Nature("D-finite", f"a cited theorem, for {which} ({_D_FINITE})", observed)
