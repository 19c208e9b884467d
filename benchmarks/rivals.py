"""The time that bare minAssGTZ, msolve and Macaulay2 take on a system, without their start-up."""

import json
import re
import select
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from flint import fmpz, fmpz_poly
from timing import LIMIT

from qideal import Ideal
from qideal.algebra.engines import locate


def renamed(system):
    """Return the variables and polynomials with names that every program accepts."""
    ideal = Ideal(system["polynomials"], system["variables"])
    names = {str(variable): f"v{i}" for i, variable in enumerate(ideal.variables)}
    texts = (re.sub(r"[^\W\d]\w*", lambda name: names[name[0]], text) for text in ideal.equations)
    return ",".join(names.values()), ",\n".join(texts).replace(" ", "")


def timed_by_markers(command, program):
    """Return the seconds between the two lines that a program prints, or None past the limit."""
    with tempfile.NamedTemporaryFile("w") as file:
        print(program, file=file, flush=True)
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen([*command, file.name], text=True, **pipes) as process:
            try:
                if not select.select([process.stdout], [], [], 6 * LIMIT)[0]:  # it may hang at start-up
                    raise subprocess.TimeoutExpired(command, 6 * LIMIT)
                process.stdout.readline()
                start = time.perf_counter()
                rest, _ = process.communicate(timeout=LIMIT)
            except subprocess.TimeoutExpired:
                process.kill()
                return None
            return time.perf_counter() - start if process.returncode == 0 and "?" not in rest else None


def min_ass_gtz(system):
    variables, polynomials = renamed(system)
    program = f'LIB "primdec.lib"; ring r = 0,({variables}),dp; ideal i = {polynomials};'
    return timed_by_markers([locate.executable(), "-q"], program + '"start"; size(minAssGTZ(i)); quit;')


def macaulay2(system):
    variables, polynomials = renamed(system)
    program = f"R = QQ[{variables}]; I = ideal({polynomials});"
    program += ' print "start"; flush stdio; print(#minimalPrimes I); exit 0'
    return timed_by_markers(["M2", "--script"], program)


def run_msolve(system, mode, timeout=None):
    """Return the seconds and the output of msolve's -P mode: 2 for a parametrisation, 0 for real roots."""
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "in"), Path(folder, "out")
        given.write_text("{}\n0\n{}\n".format(*renamed(system)))
        start = time.perf_counter()
        command = [locate.msolve(), "-f", given, "-o", answer, "-P", str(mode), "--random-seed", "1"]
        subprocess.run(command, capture_output=True, timeout=timeout, check=True)
        return time.perf_counter() - start, answer.read_text()


def msolve(system):
    """It counts as solving a system with finitely many points, once their eliminant is factored."""
    if len(system["polynomials"]) < len(system["variables"]):
        return None
    try:
        seconds, output = run_msolve(system, 2, LIMIT)
    except subprocess.SubprocessError:
        return None
    kind, *details = json.loads(output.strip().removesuffix(":").replace("'", '"'), parse_int=fmpz)
    start = time.perf_counter()
    if kind == 0:
        fmpz_poly(details[0][5][1][0][1]).factor()
    seconds += time.perf_counter() - start
    return seconds if kind != 1 and seconds <= LIMIT else None


RIVALS = {"minAssGTZ": min_ass_gtz, "msolve": msolve} | (
    {"Macaulay2": macaulay2} if shutil.which("M2") else {}
)
