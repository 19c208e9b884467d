"""The bridge to Singular: find it, keep sessions with it, and call ``singular_scripts/``."""

from qideal.singular.pool import race, run
from qideal.singular.request import Request

__all__ = ["Request", "race", "run"]
