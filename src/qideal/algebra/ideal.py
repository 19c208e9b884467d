"""The public `Ideal`: an immutable value. It converts arguments and answers, and computes nothing."""

from __future__ import annotations

import os
from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, NamedTuple, NoReturn, TypeAlias, TypeVar

from qideal.algebra.decomposition import properties
from qideal.algebra.decomposition.check import check
from qideal.algebra.decomposition.components import Unfinished, decompose, minimal_primes
from qideal.algebra.decomposition.primary.peeling import primary_decomposition
from qideal.algebra.groebner import membership, operations
from qideal.algebra.polynomials.fraction import Quotient
from qideal.algebra.polynomials.ring import Polynomial, Ring
from qideal.algebra.polynomials.symbolic import Symbols, fraction_to_sympy, to_symbols, to_sympy
from qideal.algebra.polynomials.system import Basis, System, in_one_ring
from qideal.algebra.reading.objects import (
    Generators,
    PolynomialLike,
    Variables,
    reading_from,
    stated_from,
    variables_from,
)
from qideal.algebra.reading.source import read_file
from qideal.algebra.reading.stated import Reading, Stated
from qideal.algebra.report.latex import ideal_latex
from qideal.algebra.solving.absolute import absolute_prime, require_rationals
from qideal.algebra.solving.solutions import Solutions
from qideal.algebra.solving.solve import solve
from qideal.errors import InputError, TimeLimit
from qideal.runtime.limits import Deadline, Progress, no_progress
from qideal.runtime.scheduler import run
from qideal.runtime.tasks import each

if TYPE_CHECKING:
    from networkx import DiGraph
    from sympy import Expr, Symbol

T = TypeVar("T")

#: The other side of an operation: an ideal, or whatever makes one.
Operand: TypeAlias = "Ideal | Generators"


class PrimaryComponent(NamedTuple):
    """A primary ideal and its radical.

    >>> primary, prime = Ideal("x^2").primary_decomposition()[0]
    >>> print(primary, prime)
    (x^2) (x)
    """

    primary: Ideal
    prime: Ideal


class AbsoluteComponent(NamedTuple):
    """A prime that stays prime over C, and the number of its conjugates, itself included."""

    prime: Ideal
    conjugates: int


class Ideal:
    """An ideal of polynomials over Q, or over the prime field of the given characteristic.

    ``generators`` is a text in any form that ``qideal decompose`` reads, a SymPy expression, or a
    list of strings and expressions. ``variables`` fixes the ring and its order of variables; by
    default they are the ones that occur, sorted by name.

    >>> Ideal("x*z, y*z").minimal_primes()
    [Ideal(['z'], variables=['x', 'y', 'z']), Ideal(['x', 'y'], variables=['x', 'y', 'z'])]

    The field grows by ``parameters``, names that count as coefficients, or by an ``extension``: a root
    of a polynomial such as ``"a^2 - 2"``. Numbers such as ``sqrt(2)`` in SymPy expressions extend it too.

    Ideals with different variables meet in the ring that has them all, but fields never mix. A
    ``timeout`` is in seconds, and raises `TimeLimit` when it passes.
    """

    __slots__ = ("_known", "_symbols", "_system")
    _system: System
    _symbols: Symbols
    #: The best generators so far: the Gröbner basis, once it has been computed.
    _known: System

    def __new__(
        cls,
        generators: Generators | System = (),
        variables: Variables | None = None,
        characteristic: int | None = None,
        *,
        parameters: Variables | None = None,
        extension: str | Expr | None = None,
    ) -> Ideal:
        asked, symbols = stated_from(variables, characteristic, parameters, extension)
        if isinstance(generators, System):
            return _ideal(generators, symbols)
        reading = reading_from(generators, asked, symbols)
        return _ideal(reading.system, reading.symbols)

    @staticmethod
    def read(
        path: str | os.PathLike[str],
        characteristic: int | None = None,
        *,
        parameters: Variables | None = None,
        extension: str | Expr | None = None,
    ) -> Ideal:
        """Return the ideal in a file.

        >>> import tempfile
        >>> with tempfile.NamedTemporaryFile("w") as file:
        ...     print("x^2 = 2", file=file, flush=True)
        ...     Ideal.read(file.name)
        Ideal(['x^2 - 2'], variables=['x'])
        """
        return Ideal(read_file(path), None, characteristic, parameters=parameters, extension=extension)

    @property
    def variables(self) -> tuple[Symbol, ...]:
        """The variables as SymPy symbols, largest first.

        >>> Ideal("y - x10*x2").variables
        (x2, x10, y)
        """
        return to_symbols(self._ring, self._symbols)

    @property
    def characteristic(self) -> int:
        """0 for Q, else the size of the prime field.

        >>> Ideal("ring r = 7,(x),dp; ideal i = x;").characteristic
        7
        """
        return self._ring.characteristic

    @property
    def field(self) -> str:
        """The name of the field of coefficients.

        >>> Ideal("a*x - 1", parameters="a").field, Ideal("x - i", extension="i^2 + 1").field
        ('Q(a)', 'Q[i]/(i^2 + 1)')
        """
        return self._ring.field

    @property
    def generators(self) -> tuple[Expr, ...]:
        """The nonzero generators as SymPy expressions.

        >>> Ideal("x^2 = 2y").generators
        (x**2 - 2*y,)
        """
        return tuple(self._to_sympy(self._system.polynomials))

    @property
    def equations(self) -> tuple[str, ...]:
        """The nonzero generators as strings with ``*`` and ``^``.

        >>> Ideal("x^2 = 2y").equations
        ('x^2 - 2*y',)
        """
        return self._system.equations

    def groebner_basis(
        self, order: Literal["degrevlex", "grevlex", "lex"] = "degrevlex", *, timeout: float | None = None
    ) -> list[Expr]:
        """Return the reduced Gröbner basis: monic, with the largest leading monomial first.

        >>> Ideal("x^2 + y^2 - 1, x - y").groebner_basis("lex")
        [x - y, y**2 - 1/2]
        """
        if order not in ("degrevlex", "grevlex", "lex"):
            raise InputError(f"the order must be 'degrevlex' or 'lex', not {order!r}")
        ring, lex, deadline = self._ring, order == "lex", Deadline(timeout)
        if lex:
            polynomials = run(properties.lex_basis(self._known), deadline)
        else:
            polynomials = self._basis(deadline).polynomials
        monic = (Quotient(f, ring.leading_coefficient(f, lex)) for f in polynomials)
        return [fraction_to_sympy(value, ring, self._symbols) for value in monic]

    def normal_form(self, polynomial: PolynomialLike, *, timeout: float | None = None) -> Expr:
        """Return the remainder of a polynomial modulo the degrevlex Gröbner basis.

        >>> Ideal("x^2 - 2").normal_form("x^3 + 1")
        2*x + 1
        """
        deadline = Deadline(timeout)
        given = self._read([polynomial])
        this, _ = self._beside(_ideal(System(given.ring, ()), given.symbols))
        value = Quotient.of(given.values[0])
        value = Quotient(*this._ring.convert([value.top, value.bottom], given.ring))
        remainder = run(membership.normal_form(value, this._basis(deadline)), deadline)
        return fraction_to_sympy(remainder, this._ring, this._symbols)

    def contains(self, other: Operand, *, timeout: float | None = None) -> bool:
        """Return whether a polynomial, or all of another ideal, lies in this ideal.

        >>> Ideal("x - y").contains("x^2 - y^2"), "x" in Ideal("x^2")
        (True, False)
        """
        deadline = Deadline(timeout)
        this, that = self._beside(other)
        return run(membership.contains(this._basis(deadline), that._system), deadline)

    def equals(self, other: Operand, *, timeout: float | None = None) -> bool:
        """Return whether two ideals have the same elements. This is ``==`` with a time-out.

        >>> Ideal("x + y, x - y").equals("x, y")
        True
        """
        deadline = Deadline(timeout)
        this, that = self._beside(other)
        return this._basis(deadline) == that._basis(deadline)

    def dimension(self, *, timeout: float | None = None) -> int:
        """Return the dimension of the zero set, or -1 for the unit ideal.

        >>> Ideal("x^2 + y^2 + z^2 - 1").dimension()
        2
        """
        return run(properties.dimension(self._known), timeout)

    def degree(self, *, timeout: float | None = None) -> int:
        """Return the degree: for finitely many points, their number with multiplicity.

        The unit ideal has degree 0 and the zero ideal degree 1.

        >>> Ideal("x^2 - 1, y^3").degree()
        6
        """
        return run(properties.degree(self._known), timeout)

    def intersection(self, *others: Operand, timeout: float | None = None) -> Ideal:
        """Return the intersection with other ideals. For two, this is ``&`` with a time-out.

        >>> print(Ideal("x, y").intersection("z"))
        (x*z, y*z)
        """
        this, *rest = self._beside(*others)
        systems = [ideal._system for ideal in (this, *rest)]
        return this._like(run(operations.intersection(this._ring, systems), timeout))

    def quotient(self, other: Operand, *, timeout: float | None = None) -> Ideal:
        """Return I : J, the polynomials f with fJ in I.

        >>> print(Ideal("x^2*y").quotient("x"))
        (x*y)
        """
        return self._combined(operations.quotient, other, timeout)

    def saturation(self, other: Operand, *, timeout: float | None = None) -> Ideal:
        """Return I : J^∞, which removes the components on which J vanishes.

        >>> print(Ideal("x^2*y").saturation("x"))
        (y)
        """
        return self._combined(operations.saturation, other, timeout)

    def eliminate(self, variables: Variables, *, timeout: float | None = None) -> Ideal:
        """Return the elements free of some variables, as an ideal in the other variables.

        >>> Ideal("x - t^2, y - t^3").eliminate("t")
        Ideal(['x^3 - y^2'], variables=['x', 'y'])
        """
        names, _ = variables_from(variables)
        if unknown := [name for name in names if name not in self._ring.names]:
            raise InputError(f"{unknown[0]} is not one of the variables")
        kept = {i: name for i, name in enumerate(self._ring.names) if name not in names}
        answer = run(properties.elimination(self._system, kept), timeout)
        return self._like(answer.moved_to(replace(self._ring, names=tuple(kept.values()))))

    def radical(self, *, timeout: float | None = None) -> Ideal:
        """Return the ideal of all polynomials that have a power in this one.

        >>> print(Ideal("x^2, y^3").radical())
        (x, y)
        """
        return self._like(run(properties.radical(self._system), timeout))

    def is_radical(self, *, timeout: float | None = None) -> bool:
        """Return whether the ideal holds every polynomial that vanishes on its zeros.

        >>> Ideal("x*y").is_radical(), Ideal("x^2*y").is_radical()
        (True, False)
        """
        return run(properties.is_radical(self._system), timeout)

    def is_prime(self, *, timeout: float | None = None) -> bool:
        """Return whether the ideal is prime over its own field.

        >>> Ideal("x^2 + y^2").is_prime(), Ideal("x^2 - y^2").is_prime()
        (True, False)
        """
        return run(properties.is_prime(self._system), timeout)

    def minimal_primes(
        self,
        *,
        proof: bool = True,
        canonical: bool = True,
        timeout: float | None = None,
        jobs: int | None = None,
        progress: Progress = no_progress,
    ) -> list[Ideal]:
        """Return the minimal primes, largest dimension first.

        They are prime over the ideal's own field, and may split over a larger one. Two options
        trade for speed: without ``proof`` the answer is only highly probable, and unless ``canonical``
        each prime comes with any generators, in place of its reduced Gröbner basis.

        >>> [str(prime) for prime in Ideal("x^3 - x*y^2").minimal_primes()]
        ['(x)', '(x + y)', '(x - y)']
        """
        try:
            found = decompose(
                self._system, Deadline(timeout), jobs, progress, proof=proof, canonical=canonical
            )
        except Unfinished as stop:
            limit = TimeLimit(*stop.args)
            limit.partial = [self._like(component.prime) for component in stop.components]
            raise limit from None
        return [self._like(component.prime) for component in found]

    def absolute_primes(
        self, *, timeout: float | None = None, jobs: int | None = None
    ) -> list[AbsoluteComponent]:
        """Return the components over C: one for each minimal prime, over the number field that it needs.

        >>> Ideal("x^2 + y^2").absolute_primes()
        [AbsoluteComponent(prime=Ideal([...], variables=['x', 'y'], extension='a^2 + 1'), conjugates=2)]
        """
        require_rationals(self._ring)
        deadline = Deadline(timeout)
        found = run(each(absolute_prime, run(minimal_primes(self._system), deadline, jobs)), deadline, jobs)
        return [AbsoluteComponent(self._like(prime), conjugates) for prime, conjugates in found]

    def solve(
        self,
        *,
        real: bool = False,
        digits: int = 15,
        proof: bool = True,
        timeout: float | None = None,
        jobs: int | None = None,
    ) -> Solutions:
        """Return the solutions, or only the ``real`` ones, to so many significant ``digits``.

        Over a finite field they are the points in that field. `InfinitelyMany` is raised if they are.

        >>> first, second = Ideal("x^2 + y^2 = 1, x = y").solve(digits=5)
        >>> second["x"], second.decimals["x"].re, second.real, second.multiplicity
        (sqrt(2)/2, '0.70711', True, 1)
        """
        return run(solve(self._system, self._symbols, real, digits, proof), timeout, jobs)

    def primary_decomposition(
        self, *, timeout: float | None = None, jobs: int | None = None
    ) -> list[PrimaryComponent]:
        """Return an irredundant primary decomposition, largest dimension first.

        An embedded component is not unique. The one given for a prime P is the P-primary
        component of I + P^k, for the least k that makes the decomposition right.

        >>> [str(component.primary) for component in Ideal("x^2, x*y").primary_decomposition()]
        ['(x)', '(x^2, x*y, y^2)']
        """
        found = run(primary_decomposition(self._system), timeout, jobs)
        return [PrimaryComponent(self._like(part.ideal), self._like(part.prime)) for part in found]

    def __add__(self, other: Operand) -> Ideal:
        this, that = self._beside(other)
        return this._like(this._system.plus(that._system.polynomials))

    def __mul__(self, other: Operand) -> Ideal:
        this, that = self._beside(other)
        products = (f * g for f in this._system.polynomials for g in that._system.polynomials)
        return this._like(System.of(this._ring, products))

    def __and__(self, other: Operand) -> Ideal:
        return self.intersection(other)

    def __contains__(self, polynomial: Operand) -> bool:
        return self.contains(polynomial)

    def __le__(self, other: Ideal) -> bool:
        return other.contains(self) if isinstance(other, Ideal) else NotImplemented

    def __lt__(self, other: Ideal) -> bool:
        return self <= other and self != other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self._ring.has_the_field_of(other._ring) and self.equals(other)

    def __hash__(self) -> int:
        # Equal ideals may list their variables differently, but their bases use the same ones.
        basis, names = self._basis(Deadline()), self._ring.names
        used = {name for f in basis.polynomials for name, d in zip(names, f.degrees(), strict=False) if d > 0}
        return hash((self.characteristic, basis.codimension, frozenset(used)))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an Ideal is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an Ideal is immutable")

    def __reduce__(self) -> tuple[Callable[..., Ideal], tuple[object, ...]]:
        known = self._known
        stored = (list(map(str, known.polynomials)), known.codimension) if isinstance(known, Basis) else None
        return _unpickled, (self._ring, list(map(str, self._system.polynomials)), self._symbols, stored)

    def __repr__(self) -> str:
        ring, root = self._ring, self._ring.extension
        field = f", characteristic={ring.characteristic}" * bool(ring.characteristic)
        field += f", parameters={list(ring.parameters)}" * bool(ring.parameters)
        if root and root.name in self._symbols and root.value is not None:
            field = f", extension={self._symbols[root.name]}"
            return f"Ideal({list(self.generators)}, variables={list(ring.names)}{field})"
        field += f", extension={str(root)!r}" if root else ""
        return f"Ideal({list(self.equations)}, variables={list(ring.names)}{field})"

    def __str__(self) -> str:
        return f"({', '.join(self.equations) or '0'})"

    def _repr_latex_(self) -> str:
        return ideal_latex(self._system)

    @property
    def _ring(self) -> Ring:
        return self._system.ring

    def _basis(self, deadline: Deadline) -> Basis:
        if isinstance(self._known, Basis):
            return self._known
        basis = run(properties.basis(self._system), deadline)
        object.__setattr__(self, "_known", basis)  # threads may both get here; they store the same value
        return basis

    def _like(self, system: System) -> Ideal:
        return _ideal(system, self._symbols)

    def _combined(
        self, operation: Callable[[System, System], Awaitable[System]], other: Operand, timeout: float | None
    ) -> Ideal:
        this, that = self._beside(other)
        return this._like(run(operation(this._system, that._system), timeout))

    def _beside(self, *others: Operand) -> list[Ideal]:
        """Return this ideal and some operands, all in one ring."""
        ideals = [self, *map(self._coerce, others)]
        symbols = {name: symbol for ideal in reversed(ideals) for name, symbol in ideal._symbols.items()}
        systems = in_one_ring([ideal._system for ideal in ideals])
        return [
            ideal  # itself where possible, so that it keeps a basis that is computed next
            if ideal._ring == system.ring and ideal._symbols == symbols
            else _ideal(system, symbols, ideal._known.moved_to(system.ring))
            for ideal, system in zip(ideals, systems, strict=True)
        ]

    def _coerce(self, other: Operand) -> Ideal:
        if isinstance(other, Ideal):
            return other
        reading = self._read(other)
        return _ideal(reading.system, reading.symbols)

    def _read(self, operand: Generators) -> Reading:
        """Read an operand over this field, and in these variables where it can be."""
        ring = self._ring
        # Only the generator's symbol is needed: an operand's own symbols go by their names.
        root = {
            name: symbol
            for name, symbol in self._symbols.items()
            if ring.extension and name == ring.extension.name
        }
        try:
            return reading_from(operand, Stated.of(ring), root)
        except InputError as error:
            wider = reading_from(operand, replace(Stated.of(ring), variables=None), root)
            # A new name spelled with the ring's own letters, such as xy, is a slip and no new variable.
            if any(name not in ring.names and set(name) <= set(ring.names) for name in wider.ring.names):
                raise error from None
            return wider

    def _to_sympy(self, polynomials: Iterable[Polynomial]) -> list[Expr]:
        return [to_sympy(f, self._ring, self._symbols) for f in polynomials]


def _ideal(system: System, symbols: Symbols, known: System | None = None) -> Ideal:
    ideal = object.__new__(Ideal)
    for name, value in {"_system": system, "_symbols": symbols, "_known": known or system}.items():
        object.__setattr__(ideal, name, value)
    return ideal


def _unpickled(ring: Ring, texts: list[str], symbols: Symbols, stored: tuple[list[str], int] | None) -> Ideal:
    known = stored and Basis(ring, tuple(map(ring.normalised, ring.from_engine(stored[0]))), stored[1])
    return _ideal(System.of(ring, ring.from_engine(texts)), symbols, known)


def containment_graph(ideals: Iterable[Ideal], *, timeout: float | None = None) -> DiGraph[int]:
    """Return the graph with an edge i -> j when ideal i lies in ideal j.

    Nodes are positions in the list, and each holds its ideal as the attribute ``ideal``.

    >>> sorted(containment_graph([Ideal("x*y"), Ideal("x"), Ideal("x, y")]).edges)
    [(0, 1), (0, 2), (1, 2)]
    """
    import networkx as nx

    given, deadline = list(ideals), Deadline(timeout)
    graph: DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from((index, {"ideal": ideal}) for index, ideal in enumerate(given))
    known = [ideal._basis(deadline) for ideal in _together(given)]
    graph.add_edges_from(run(membership.containments(known), deadline))
    return graph


def check_decomposition(
    ideal: Ideal,
    components: Iterable[Ideal | PrimaryComponent | tuple[Ideal, Ideal]],
    *,
    timeout: float | None = None,
) -> None:
    """Raise `CheckFailed` unless the components are the minimal primes, or a primary decomposition.

    Each must contain the ideal and be prime, or primary with its prime as radical. Primes must cover
    the zero set, and primary components must intersect to the ideal itself. None may be redundant.
    All this is proved from their generators alone.

    >>> check_decomposition(Ideal("x*y"), [Ideal("x")])
    Traceback (most recent call last):
    qideal.errors.CheckFailed: the components do not cover the ideal's zero set
    """
    given = list(components)
    primary = any(isinstance(component, tuple) for component in given)
    pairs = [component if isinstance(component, tuple) else (component, component) for component in given]
    system, *rest = (i._known for i in _together([ideal, *(part for pair in pairs for part in pair)]))
    run(check(system, list(zip(rest[::2], rest[1::2], strict=True)), primary), timeout)


def _together(ideals: Sequence[Ideal]) -> list[Ideal]:
    for value in ideals:
        if not isinstance(value, Ideal):
            raise InputError(f"{value!r} is not an Ideal")
    return ideals[0]._beside(*ideals[1:]) if ideals else []
