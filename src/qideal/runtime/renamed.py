"""Pickles name the modules of their classes. This table lets those of earlier releases load."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

#: A module or package of a release, and where it is now.
_MOVED = {
    "algebra.ring": "algebra.polynomials.ring",
    "classification": "walks.classification.result",
    "classification.result": "walks.classification.result",
    "decomposition.primes": "algebra.decomposition.components",
    **{name: f"algebra.{name}" for name in ("decomposition", "groebner", "polynomials", "solving")},
    **{name: f"walks.{name}" for name in ("audit", "census", "families", "proving", "series")},
}


class _Importer:
    """Makes an old name a module that looks each attribute up in the new one."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        head, dot, rest = old.partition(".")
        if package != "qideal" or not (old in _MOVED or head in _MOVED):
            return None
        new = _MOVED.get(old) or _MOVED[head] + dot + rest
        return ModuleSpec(name, self, loader_state=f"qideal.{new}", is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        vars(module)["__getattr__"] = partial(getattr, import_module(module.__spec__.loader_state))


def install() -> None:
    sys.meta_path.append(_Importer())
