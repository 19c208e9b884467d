"""Go round in loops, until the solutions are as many as the system's pattern allows."""

from __future__ import annotations

from functools import partial
from itertools import cycle

import numpy as np

from qideal.algebra.homotopy.equations import Equations
from qideal.algebra.homotopy.monodromy import Loops, carried, distinct
from qideal.algebra.homotopy.newton import kernel
from qideal.algebra.polynomials.pattern import Pattern
from qideal.algebra.solving.continuation.ends import End, one_of_each, proved_near
from qideal.runtime.forks import computed
from qideal.runtime.limits import Progress
from qideal.runtime.steering import threshold
from qideal.runtime.tasks import Favour, GaveUp, each

#: So many crossings in a row may find nothing new.
_PATIENCE = 6
#: Fewer points than this are not worth a process, and no job has many more than that.
_FEW, _JOB = 48, 1000


async def solutions(
    equations: Equations, pattern: Pattern, count: int, digits: int, progress: Progress
) -> list[End]:
    """Return so many distinct simple solutions."""
    kernel(1)  # once, and not in each job
    loops, idle = Loops(equations, pattern), 0
    known = [np.zeros((0, equations.count), complex)] * 2
    for side in cycle([0, 1]):
        route, others = loops.route(side), known[1 - side]
        heavy = len(others) > threshold(_FEW)
        parts = await each(lambda job: computed(partial(carried, route, job), heavy), _jobs(others))  # noqa: B023
        # The fixed equations may have several components, and a loop stays on one.
        seeds = [loops.guessed(side)] if idle or not len(others) else []
        found = distinct([known[side], *parts, *seeds])
        idle, known[side] = 0 if len(found) > len(known[side]) else idle + 1, found
        progress("following paths", min(len(known[0]), count), count)
        if len(known[0]) >= count or idle > _PATIENCE:
            break
        if len(found):
            await Favour(10)
    if len(known[0]) < count:
        raise GaveUp("the system has fewer simple solutions than others with its pattern")
    proofs = await each(
        lambda job: computed(partial(proved_near, equations, job, digits), heavy), _jobs(known[0])
    )
    ends = one_of_each([end for _, own in proofs for end in own])
    if len(ends) != count:
        raise GaveUp("some solutions are multiple, or too close together")
    return ends


def _jobs(points: np.ndarray) -> list[np.ndarray]:
    count = 2 * -(-len(points) // (2 * _JOB)) if len(points) > threshold(_FEW) else 1
    return [job for job in np.array_split(points, count) if len(job)]
