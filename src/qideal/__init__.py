"""Decompose polynomial ideals with Singular, and classify weighted walks in the quarter plane.

The names in ``__all__`` are the public API; docs/api.md describes them. Each is loaded on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from qideal.api import find_families, reproduce, take_census
from qideal.errors import (
    CheckFailed,
    EngineError,
    InputError,
    LimitReached,
    MemoryLimit,
    ParseError,
    QidealError,
    SingularCrash,
    SingularError,
    SingularNotFound,
    SingularWarning,
    TimeLimit,
)

if TYPE_CHECKING:
    from qideal.algebra.containment import check_decomposition, containment_graph
    from qideal.algebra.ideal import Ideal, PrimaryComponent
    from qideal.classification import classify
    from qideal.families.result import Incomplete, load_families
    from qideal.families.verification import verify
    from qideal.series.counting import count_walks
    from qideal.series.guessing import guess
    from qideal.series.truncation import walk_series
    from qideal.walks.model import Model

__version__ = "0.1.0"

__all__ = [
    "CheckFailed",
    "EngineError",
    "Ideal",
    "Incomplete",
    "InputError",
    "LimitReached",
    "MemoryLimit",
    "Model",
    "ParseError",
    "PrimaryComponent",
    "QidealError",
    "SingularCrash",
    "SingularError",
    "SingularNotFound",
    "SingularWarning",
    "TimeLimit",
    "check_decomposition",
    "classify",
    "containment_graph",
    "count_walks",
    "find_families",
    "guess",
    "load_families",
    "reproduce",
    "take_census",
    "verify",
    "walk_series",
]

_HOMES = {
    "Ideal": "algebra.ideal",
    "Incomplete": "families.result",
    "Model": "walks.model",
    "PrimaryComponent": "algebra.ideal",
    "check_decomposition": "algebra.containment",
    "classify": "classification",
    "containment_graph": "algebra.containment",
    "count_walks": "series.counting",
    "guess": "series.guessing",
    "load_families": "families.result",
    "verify": "families.verification",
    "walk_series": "series.truncation",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'qideal' has no attribute {name!r}")
    return getattr(import_module(f"qideal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
