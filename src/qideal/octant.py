"""Weighted walks in the octant. The four calls are named as those for the quarter plane are."""

from qideal.walks.api.octant import find_families
from qideal.walks.octant.census import take_census
from qideal.walks.octant.classification import classify
from qideal.walks.octant.counting import count_walks

__all__ = ["classify", "count_walks", "find_families", "take_census"]
