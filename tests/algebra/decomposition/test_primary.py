import random

import pytest

from qideal import Ideal, check_decomposition
from qideal.algebra.decomposition.primary import decomposition as primary
from qideal.algebra.groebner.calls import described, singular
from qideal.runtime.scheduler import run


def by_singular(given):
    ring, polynomials = given._system.ring, given._system.polynomials
    pairs = run(singular(ring, "primaryByGTZ", polynomials), 60)
    return sorted(tuple(described(ring, part).equations for part in pair) for pair in pairs)


def random_prime(rng, p):
    names = rng.sample("xyz", 3)
    cut = rng.randint(1, 3)
    free = [*names[cut:], "1"]
    return Ideal(
        [f"{x} = {rng.randint(0, 2)}*{rng.choice(free)}*{rng.choice(free)} + 1" for x in names[:cut]],
        "x y z",
        p,
    )


@pytest.mark.parametrize("p", [0, 2, 101])
def test_peeling_agrees_with_primdecgtz(p):
    rng = random.Random(p)
    for _ in range(8):
        a, b = random_prime(rng, p), random_prime(rng, p)
        mixed = a * a & (a + b) * (a + b) & b
        check_decomposition(mixed, mixed.primary_decomposition(timeout=60))
        found = run(primary._by_peeling(mixed._system), 60)
        assert sorted((c.ideal.equations, c.prime.equations) for c in found) == by_singular(mixed)


def test_monomial_ideals_agree_with_primdecgtz():
    rng = random.Random(1)
    for _ in range(30):
        given = Ideal(["*".join(rng.choices("wxyz", k=rng.randint(1, 4))) for _ in range(rng.randint(1, 4))])
        assert sorted((q.equations, p.equations) for q, p in given.primary_decomposition()) == by_singular(
            given
        )


def test_a_chain_of_nine_embedded_primes():
    given = Ideal([*(f"x^{k}*y{k}" for k in range(1, 9)), "x^9"])
    assert [prime.dimension() for _, prime in given.primary_decomposition(timeout=60)] == list(
        range(8, -1, -1)
    )
