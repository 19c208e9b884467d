"""Which procedures of ``singular_scripts/decompose.lib`` race for a decomposition.

The first of each list runs from the start and is never paused; the order of the rest is the order
of their first turns. All return the same canonical answer.
"""

_PRIMES = ("primesByGTZ", "primesBySubstitution", "primesByCharSets", "primesByFactoring", "primesByReversal")
PRIMARY = ("primaryByGTZ", "primaryByPeeling", "primaryBySY")


def for_primes(characteristic: int) -> tuple[str, ...]:
    """Return the strategies for minimal primes that are sound over a field."""
    return tuple(name for name in _PRIMES if characteristic == 0 or name != "primesByCharSets")
