"""Call a procedure of ``singular_scripts/`` in a ring, and read its reply as polynomials."""

from qideal.algebra.engines.reply import Reply
from qideal.algebra.engines.request import MAX_EXPONENT, Argument, Request
from qideal.algebra.engines.singular import Call
from qideal.algebra.polynomials.ring import Ring
from qideal.algebra.polynomials.system import Basis
from qideal.errors import EngineError
from qideal.runtime.tasks import GaveUp

#: These build rings of their own over the prime field.
_OVER_PRIME_FIELDS = frozenset(["describeByHomogenising", "saturationByInverses"])
#: These use orderings in which degrees can grow without bound.
_UNGRADED = frozenset(["lexBasis", "eliminationOf", "eliminationByHilbert", "genericFibre"])
#: These have 16-bit exponents whatever is asked for; see orderings.lib.
_NARROW = ("saturationByInverses", "primesBy", "primaryBy")
#: From this degree on, the products and reductions in a procedure may pass 2^15.
_HIGH_DEGREE = 256


async def singular(ring: Ring, procedure: str, *arguments: Argument) -> Reply:
    if procedure in _OVER_PRIME_FIELDS and not ring.is_plain:
        raise GaveUp(f"{procedure} needs a prime field")
    degree = _degree(arguments)
    if degree > MAX_EXPONENT:
        raise EngineError(f"a degree of {degree:,} is too large for Singular")
    is_wide = degree >= _HIGH_DEGREE or procedure in _UNGRADED
    if is_wide and procedure.startswith(_NARROW):
        raise GaveUp(f"{procedure} could overflow an exponent")
    extra, relation = len(ring.symbols) - len(ring.names), next(iter(ring.relations), None)
    return await Call(
        Request(procedure, ring.characteristic, len(ring.names), arguments, extra, relation, is_wide)
    )


def described(ring: Ring, reply: Reply) -> Basis:
    """Return the basis that ``describe`` in ideals.lib gave."""
    polynomials, codimension = reply
    found = ring.from_engine(text for text in reversed(polynomials.texts) if text != "0")
    return Basis(ring, tuple(map(ring.normalised, found)), codimension.integer)


def _degree(argument: object) -> int:
    if isinstance(argument, list | tuple):
        return max(map(_degree, argument), default=0)
    return int(argument.total_degree()) if hasattr(argument, "total_degree") else 0
