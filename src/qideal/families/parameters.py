"""The conditions on a model's parameters under which its group is finite."""

from __future__ import annotations

from qideal.algebra.containment import containments
from qideal.algebra.convert import system_from
from qideal.algebra.ideal import Ideal, basis, canonical_order, ideal_of, minimal_primes, polynomials_of
from qideal.algebra.ring import remainder
from qideal.families import catalogue
from qideal.families.weights import substituted
from qideal.limits import Deadline
from qideal.walks.model import Model
from qideal.walks.steps import STEPS, missing_side


def group_conditions(model: Model, deadline: Deadline) -> dict[int, list[Ideal]]:
    """Return, for each finite order that occurs, the primes of the parameters that give it.

    At a zero of such a prime the group has exactly that order, wherever the model is defined and
    interesting. Components on which it never is are left out.
    """
    import sympy

    fractions = [sympy.fraction(sympy.together(weight)) for weight in model.weights]
    common = sympy.lcm([denominator for _, denominator in fractions])
    # A common factor of the weights does not change the group.
    cleared = [sympy.cancel(top * common / bottom) for top, bottom in fractions]
    ring, (poles, *weights), symbols = system_from([common, *cleared])

    found: dict[int, dict[tuple[str, ...], Ideal]] = {}
    for family, _, ideal in catalogue.oriented():
        pulled_back = ideal_of(ring, substituted(polynomials_of(ideal), weights), symbols)
        for prime in minimal_primes(pulled_back, deadline):
            relations = basis(prime, deadline)
            support = [
                step for step, weight in zip(STEPS, weights, strict=True) if remainder(weight, relations) != 0
            ]
            if missing_side(support) is None and remainder(poles, relations) != 0:
                found.setdefault(family.group_order, {})[prime.equations] = prime

    conditions = {}
    for order, by_equations in found.items():
        primes = sorted(by_equations.values(), key=canonical_order)
        special = {j for _, j in containments(primes, deadline)}
        conditions[order] = [prime for j, prime in enumerate(primes) if j not in special]
    return conditions
