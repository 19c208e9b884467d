"""The public `Ideal`: an immutable value, with Singular below it."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, NoReturn

from qideal import singular
from qideal.algebra import convert, strategies
from qideal.algebra.convert import Expr, Symbols
from qideal.algebra.ring import Polynomial, Ring, write_terms
from qideal.algebra.source import MAX_BYTES, decode
from qideal.errors import InputError
from qideal.limits import NEVER, Deadline
from qideal.singular.request import Argument


class PrimaryComponent(NamedTuple):
    """A primary ideal and its radical."""

    primary: Ideal
    prime: Ideal


class _Basis(NamedTuple):
    polynomials: tuple[Polynomial, ...]  # reduced for degrevlex, monic, largest leading monomial first
    codimension: int  # -1 for the unit ideal


class Ideal:
    """An ideal of polynomials over Q, or over the prime field of the given characteristic.

    ``generators`` is a text in any form that ``qideal decompose`` reads, a SymPy expression, or a
    list of strings and expressions. ``variables`` fixes the ring and its order of variables; by
    default they are the ones that occur, sorted by name.

    >>> Ideal("x*z, y*z").minimal_primes()
    [Ideal(['z'], variables=['x', 'y', 'z']), Ideal(['x', 'y'], variables=['x', 'y', 'z'])]

    Ideals with different variables meet in the ring that has them all. A ``timeout`` is in
    seconds, and raises `TimeLimit` when it passes.
    """

    __slots__ = ("_known_basis", "_polynomials", "_ring", "_symbols")
    _ring: Ring
    _polynomials: tuple[Polynomial, ...]
    _symbols: Symbols
    _known_basis: _Basis | None

    def __new__(cls, generators: Any = (), variables: Any = None, characteristic: int | None = None) -> Ideal:
        return ideal_of(*convert.system_from(generators, variables, characteristic))

    @staticmethod
    def read(path: str | os.PathLike[str], characteristic: int | None = None) -> Ideal:
        """Return the ideal in a file."""
        try:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
        return Ideal(decode(data), characteristic=characteristic)

    @property
    def variables(self) -> tuple[Expr, ...]:
        """The variables as SymPy symbols, largest first."""
        return convert.to_symbols(self._ring, self._symbols)

    @property
    def characteristic(self) -> int:
        """0 for Q, else the size of the prime field."""
        return self._ring.characteristic

    @property
    def generators(self) -> tuple[Expr, ...]:
        """The nonzero generators as SymPy expressions."""
        return tuple(self._to_sympy(self._polynomials))

    @property
    def equations(self) -> tuple[str, ...]:
        """The nonzero generators as strings with ``*`` and ``^``."""
        return tuple(map(self._ring.text, self._polynomials))

    def groebner_basis(
        self, order: Literal["degrevlex", "lex"] = "degrevlex", *, timeout: float | None = None
    ) -> list[Expr]:
        """Return the reduced Gröbner basis: monic, with the largest leading monomial first.

        >>> Ideal("x^2 + y^2 - 1, x - y").groebner_basis("lex")
        [x - y, y**2 - 1/2]
        """
        if order not in ("degrevlex", "grevlex", "lex"):
            raise InputError(f"the order must be 'degrevlex' or 'lex', not {order!r}")
        deadline = Deadline(timeout)
        polynomials = basis(self, deadline)
        if order == "lex" and self._basis().codimension > 0:
            polynomials = self._ring.from_engine(call(self, "lexBasis", [polynomials], deadline))[::-1]
        return self._to_sympy(polynomials)

    def normal_form(self, polynomial: Any, *, timeout: float | None = None) -> Expr:
        """Return the remainder of a polynomial modulo the degrevlex Gröbner basis."""
        deadline = Deadline(timeout)
        this, other = in_one_ring([self, self._coerce([polynomial])])
        reply = call(this, "normalForms", [other._polynomials, basis(this, deadline)], deadline)
        return this._to_sympy(this._ring.from_engine(reply))[0]

    def contains(self, other: Any, *, timeout: float | None = None) -> bool:
        """Return whether a polynomial, or all of another ideal, lies in this ideal."""
        deadline = Deadline(timeout)
        this, that = in_one_ring([self, self._coerce(other)])
        return bool(call(this, "isSubideal", [that._polynomials, basis(this, deadline)], deadline))

    def equals(self, other: Any, *, timeout: float | None = None) -> bool:
        """Return whether two ideals have the same elements. This is ``==`` with a time-out."""
        deadline = Deadline(timeout)
        this, that = in_one_ring([self, self._coerce(other)])
        return basis(this, deadline) == basis(that, deadline)

    def dimension(self, *, timeout: float | None = None) -> int:
        """Return the dimension of the zero set, or -1 for the unit ideal."""
        codimension = self._basis(Deadline(timeout)).codimension
        return -1 if codimension < 0 else len(self._ring.names) - codimension

    def degree(self, *, timeout: float | None = None) -> int:
        """Return the degree: for finitely many points, their number with multiplicity.

        The unit ideal has degree 0 and the zero ideal degree 1.
        """
        deadline = Deadline(timeout)
        polynomials, codimension = self._basis(deadline)
        return 0 if codimension < 0 else int(call(self, "degreeOf", [polynomials], deadline))

    def intersection(self, *others: Any, timeout: float | None = None) -> Ideal:
        """Return the intersection with other ideals."""
        ideals = in_one_ring([self, *map(self._coerce, others)])
        return ideals[0]._compute("intersectionOf", [[i._polynomials for i in ideals]], timeout)

    def quotient(self, other: Any, *, timeout: float | None = None) -> Ideal:
        """Return I : J, the polynomials f with fJ in I."""
        this, that = in_one_ring([self, self._coerce(other)])
        return this._compute("quotientOf", [this._polynomials, that._polynomials], timeout)

    def saturation(self, other: Any, *, timeout: float | None = None) -> Ideal:
        """Return I : J^∞, which removes the components on which J vanishes."""
        this, that = in_one_ring([self, self._coerce(other)])
        return this._compute("saturationOf", [this._polynomials, that._polynomials], timeout)

    def eliminate(self, variables: Any, *, timeout: float | None = None) -> Ideal:
        """Return the elements free of some variables, as an ideal in the other variables.

        >>> Ideal("x - t^2, y - t^3").eliminate("t")
        Ideal(['x^3 - y^2'], variables=['x', 'y'])
        """
        ring = self._ring
        names, _ = convert.variables_from(variables)
        if unknown := [name for name in names if name not in ring.names]:
            raise InputError(f"{unknown[0]} is not one of the variables")
        if not names:
            return self._compute("describe", [self._polynomials], timeout)
        product = math.prod(x for name, x in zip(ring.names, ring.gens(), strict=True) if name in names)
        answer = self._compute("eliminationOf", [self._polynomials, (product,)], timeout)
        return _moved(answer, Ring(tuple(n for n in ring.names if n not in names), ring.characteristic))

    def radical(self, *, timeout: float | None = None) -> Ideal:
        """Return the ideal of all polynomials that have a power in this one."""
        deadline = Deadline(timeout)
        primes: list[Argument] = [prime._polynomials for prime in minimal_primes(self, deadline)]
        return described(self, call(self, "intersectionOf", [primes], deadline))

    def minimal_primes(self, *, timeout: float | None = None) -> list[Ideal]:
        """Return the minimal primes, largest dimension first.

        They are prime over the ideal's own field, and may split over a larger one.
        """
        return minimal_primes(self, Deadline(timeout))

    def primary_decomposition(self, *, timeout: float | None = None) -> list[PrimaryComponent]:
        """Return an irredundant primary decomposition, largest dimension first.

        An embedded component is not unique. The one given for a prime P is the P-primary
        component of I + P^k, for the least k that makes the decomposition right.
        """
        deadline = Deadline(timeout)
        if not self._polynomials:
            return [PrimaryComponent(self, self)]
        components = [
            PrimaryComponent(described(self, primary), described(self, prime))
            for primary, prime in self._race(strategies.PRIMARY, deadline)
        ]
        return sorted(components, key=lambda component: canonical_order(component.prime))

    def __add__(self, other: Any) -> Ideal:
        this, that = in_one_ring([self, self._coerce(other)])
        return ideal_of(this._ring, this._polynomials + that._polynomials, this._symbols)

    def __mul__(self, other: Any) -> Ideal:
        this, that = in_one_ring([self, self._coerce(other)])
        return ideal_of(
            this._ring, [f * g for f in this._polynomials for g in that._polynomials], this._symbols
        )

    def __and__(self, other: Any) -> Ideal:
        return self.intersection(other)

    def __contains__(self, polynomial: Any) -> bool:
        return self.contains(polynomial)

    def __le__(self, other: Ideal) -> bool:
        return other.contains(self) if isinstance(other, Ideal) else NotImplemented

    def __lt__(self, other: Ideal) -> bool:
        return self <= other and self != other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self.characteristic == other.characteristic and self.equals(other)

    def __hash__(self) -> int:
        # Equal ideals may list their variables differently, but their bases use the same ones.
        polynomials, codimension = self._basis()
        used = {n for f in polynomials for n, d in zip(self._ring.names, f.degrees(), strict=True) if d > 0}
        return hash((self.characteristic, codimension, frozenset(used)))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an Ideal is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an Ideal is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        known = self._known_basis
        stored = known and ([str(f) for f in known.polynomials], known.codimension)
        return _unpickled, (self._ring, [str(f) for f in self._polynomials], self._symbols, stored)

    def __repr__(self) -> str:
        field = f", characteristic={self.characteristic}" if self.characteristic else ""
        return f"Ideal({list(self.equations)}, variables={list(self._ring.names)}{field})"

    def __str__(self) -> str:
        return f"({', '.join(self.equations) or '0'})"

    def _repr_latex_(self) -> str:
        names = [convert.latex_name(name) for name in self._ring.names]
        shown = []
        for polynomial in self._polynomials[:20]:
            terms = write_terms(self._ring.terms(polynomial)[:30], names, r"\,", "{{{}}}^{{{}}}")
            shown.append(terms + (r" + \cdots" if len(polynomial) > 30 else ""))
        shown += [r"\ldots"] * (len(self._polynomials) > 20)
        field = rf"\mathbb{{F}}_{{{self.characteristic}}}" if self.characteristic else r"\mathbb{Q}"
        generators = r",\ ".join(shown) or "0"
        return rf"$\left\langle {generators} \right\rangle \subseteq {field}[{', '.join(names)}]$"

    def _basis(self, deadline: Deadline = NEVER) -> _Basis:
        known = self._known_basis
        if known is None:  # threads may both get here; they store the same value
            known = _basis_from(self._ring, call(self, "describe", [self._polynomials], deadline))
            object.__setattr__(self, "_known_basis", known)
        return known

    def _race(self, procedures: Sequence[str], deadline: Deadline) -> Any:
        return singular.race([request(self, name, [self._polynomials]) for name in procedures], deadline)

    def _compute(self, procedure: str, arguments: list[Argument], timeout: float | None) -> Ideal:
        return described(self, call(self, procedure, arguments, Deadline(timeout)))

    def _coerce(self, other: Any) -> Ideal:
        """Return an ideal for an operand, reading text in this ring where it can be."""
        if isinstance(other, Ideal):
            return other
        try:
            return Ideal(other, self._ring.names, self.characteristic)
        except InputError as error:
            wider = Ideal(other, None, self.characteristic)
            # A new name spelled with the ring's own letters, such as xy, is a slip and no new variable.
            if any(n not in self._ring.names and set(n) <= set(self._ring.names) for n in wider._ring.names):
                raise error from None
            return wider

    def _to_sympy(self, polynomials: Iterable[Polynomial]) -> list[Expr]:
        return [convert.to_sympy(f, self._ring, self._symbols) for f in polynomials]


# What follows is for the rest of qideal, which works with FLINT polynomials and deadlines.


def ideal_of(
    ring: Ring, polynomials: Iterable[Polynomial], symbols: Symbols | None = None, known: _Basis | None = None
) -> Ideal:
    """Return the ideal that some FLINT polynomials generate."""
    ideal = object.__new__(Ideal)
    nonzero = tuple(f for f in polynomials if not f.is_zero())
    fields = {"_ring": ring, "_polynomials": nonzero, "_symbols": symbols or {}, "_known_basis": known}
    for name, value in fields.items():
        object.__setattr__(ideal, name, value)
    return ideal


def ring_of(ideal: Ideal) -> Ring:
    return ideal._ring


def polynomials_of(ideal: Ideal) -> tuple[Polynomial, ...]:
    return ideal._polynomials


def basis(ideal: Ideal, deadline: Deadline = NEVER) -> tuple[Polynomial, ...]:
    """Return the reduced degrevlex Gröbner basis."""
    return ideal._basis(deadline).polynomials


def minimal_primes(ideal: Ideal, deadline: Deadline = NEVER) -> list[Ideal]:
    if not ideal._polynomials:
        return [ideal]
    replies = ideal._race(strategies.for_primes(ideal.characteristic), deadline)
    return sorted((described(ideal, reply) for reply in replies), key=canonical_order)


def request(ideal: Ideal, procedure: str, arguments: list[Argument]) -> singular.Request:
    return singular.Request(procedure, ideal.characteristic, len(ideal._ring.names), arguments)


def call(ideal: Ideal, procedure: str, arguments: list[Argument], deadline: Deadline = NEVER) -> Any:
    """Return the value of a Singular procedure in the ring of an ideal."""
    return singular.run(request(ideal, procedure, arguments), deadline)


def described(like: Ideal, reply: Any) -> Ideal:
    """Return the ideal that ``describe`` in ideals.lib gave, in canonical form."""
    known = _basis_from(like._ring, reply)
    return ideal_of(like._ring, map(like._ring.primitive, known.polynomials), like._symbols, known)


def canonical_order(ideal: Ideal) -> tuple[int, int, list[tuple[int, int, str]]]:
    """Return a sort key for ideals in canonical form: large zero sets first, then simple equations."""
    sizes = zip(ideal._polynomials, ideal.equations, strict=True)
    equations = [(int(f.total_degree()), len(f), text) for f, text in sizes]
    return -ideal.dimension(), len(equations), equations


def in_one_ring(ideals: Sequence[Ideal]) -> list[Ideal]:
    """Return the ideals in the smallest ring that has the variables of them all."""
    if all(i._ring == ideals[0]._ring and i._symbols == ideals[0]._symbols for i in ideals):
        return list(ideals)
    ring, symbols = ideals[0]._ring, dict(ideals[0]._symbols)
    for ideal in ideals[1:]:
        ring, symbols = ring.join(ideal._ring), {**ideal._symbols, **symbols}
    return [_moved(ideal, ring, symbols) for ideal in ideals]


def _moved(ideal: Ideal, ring: Ring, symbols: Symbols | None = None) -> Ideal:
    source, known = ideal._ring, ideal._known_basis
    # A basis stays one as long as the variables keep their order.
    if known and [n for n in ring.names if n in source.names] == [n for n in source.names if n in ring.names]:
        known = _Basis(ring.convert(known.polynomials, source), known.codimension)
    else:
        known = None
    return ideal_of(ring, ring.convert(ideal._polynomials, source), symbols or ideal._symbols, known)


def _basis_from(ring: Ring, reply: Any) -> _Basis:
    texts, codimension = reply
    return _Basis(ring.from_engine(text for text in reversed(texts) if text != "0"), codimension)


def _unpickled(ring: Ring, texts: list[str], symbols: Symbols, stored: tuple[list[str], int] | None) -> Ideal:
    known = _Basis(ring.from_engine(stored[0]), stored[1]) if stored else None
    return ideal_of(ring, ring.from_engine(texts), symbols, known)
