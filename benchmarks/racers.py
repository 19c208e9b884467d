"""What each racer and rule is worth: switch it off on the systems where it decided something.

Usage: python racers.py FILE.json ..., with files as for collection.py.
"""

import json
import sys
import time
from pathlib import Path

from measure import report
from timing import ideal_of

from qideal import QidealError
from qideal.algebra.decomposition import rules
from qideal.algebra.decomposition.search.strategy import ALL_WAYS
from qideal.runtime.steering import Steering, steered
from qideal.runtime.supervision import supervised

#: Seconds for a system, and how many systems are tried for each name.
LIMIT, TRIES = 1.5, 25
NAMES = {way.name for way in ALL_WAYS} | {
    rule.__name__ for rule in (*rules.ELIMINATING.members, *rules.FOR_PARAMETERS.members)
}


def steered_run(system, off):
    """Return the seconds or None, and who decided something."""
    with steered(Steering(off=off)) as steering:
        ideal, start = ideal_of(system), time.perf_counter()
        try:
            ideal.minimal_primes(timeout=LIMIT, canonical=False)
        except QidealError:
            return None, set()
        return time.perf_counter() - start, set(steering.decided)


if __name__ == "__main__":
    systems = {
        n: s for file in sys.argv[1:] for n, s in json.loads(Path(file).read_text())["systems"].items()
    }
    runs = {name: supervised(steered_run, system, ()) for name, system in systems.items()}
    for racer in sorted(NAMES):
        used = sorted((name for name in runs if racer in runs[name][1]), key=lambda name: -runs[name][0])
        verdict = "no clear gain"
        for name in used[:TRIES]:
            if (without := supervised(steered_run, systems[name], [racer])[0] or LIMIT) > 2 * runs[name][
                0
            ] + 0.1:
                verdict = f"{name} takes {runs[name][0]:.2f} s with it, and {without:.2f} s or more without"
                break
        report(racer, f"decides in {len(used)}; {verdict}")
