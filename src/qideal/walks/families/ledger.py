"""The ledger of a table: how each piece was closed. docs/formats.md describes the keys."""

from typing import Literal, NotRequired, TypedDict


class Entry(TypedDict):
    #: The order of ΦΨ; or for decoupling, how many steps of it lie between the poles.
    order: int
    support: list[str]
    closed: Literal["valuation", "empty", "solved"]
    anchors: NotRequired[list[str]]
    coefficients: NotRequired[int]
    #: The equations of each prime.
    components: list[list[str]]
