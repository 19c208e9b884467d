"""The commands about a user's own system. Each imports its work when it runs, so that --help is quick."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import click

from qideal.cli import options
from qideal.cli.options import show
from qideal.cli.progress import progress_display
from qideal.runtime.limits import Deadline

if TYPE_CHECKING:
    from qideal.algebra.reading.stated import Reading

Command = TypeVar("Command", bound=Callable[..., None])

proof_option = click.option(
    "--proof/--no-proof", default=True, help="Without proof, accept a highly probable answer."
)


def field_options(command: Command) -> Command:
    for option in (
        click.option(
            "--extension", metavar="POLY", help="Adjoin a root of POLY to the field, such as a^2-2."
        ),
        click.option("--parameters", metavar="A,B", help="Take these names as generic coefficients."),
        click.option(
            "--characteristic", type=options.WHOLE, metavar="P", help="Work over the field with P elements."
        ),
    ):
        command = option(command)
    return command


def _read(
    file: str, characteristic: int | None, parameters: str | None, extension: str | None, deadline: Deadline
) -> Reading:
    from qideal.algebra.reading.files import read_input
    from qideal.algebra.reading.objects import stated_from

    return read_input(file, stated_from(None, characteristic, parameters, extension)[0], deadline)


@click.command()
@click.argument("file")
@click.option("--primary", is_flag=True, help="Give a primary decomposition, embedded components included.")
@click.option("--absolute", is_flag=True, help="Give each component over C, with its number of conjugates.")
@click.option("--check", is_flag=True, help="Prove the answer again, from its generators alone.")
@proof_option
@click.option(
    "--canonical/--no-canonical",
    default=True,
    help="Give each prime's reduced Gröbner basis, or any generators.",
)
@field_options
@options.timeout
@options.jobs
@options.as_json
def decompose(
    file: str,
    primary: bool,
    absolute: bool,
    check: bool,
    proof: bool,
    canonical: bool,
    characteristic: int | None,
    parameters: str | None,
    extension: str | None,
    timeout: float | None,
    jobs: int | None,
    as_json: bool,
) -> None:
    """Find the minimal primes of an ideal.

    FILE holds a list of polynomials, or a system pasted from another program; - is standard input.
    """
    from qideal.algebra.decomposition import components
    from qideal.algebra.decomposition.check import check as check_components
    from qideal.algebra.decomposition.primary.peeling import primary_decomposition
    from qideal.algebra.groebner.bases import basis
    from qideal.algebra.report.decomposition import Answer, text
    from qideal.algebra.solving.absolute import absolute_prime, require_rationals
    from qideal.runtime.scheduler import run
    from qideal.runtime.tasks import each

    deadline = Deadline(timeout)
    reading = _read(file, characteristic, parameters, extension, deadline)
    system, over_c = reading.system, []
    if absolute:
        if primary:
            raise click.UsageError("--absolute gives primes, so it does not go with --primary")
        require_rationals(system.ring)
    try:
        with progress_display() as progress:
            if primary:
                progress("decomposing", 0, None)
                found = run(primary_decomposition(system), deadline, jobs)
            else:
                found = components.decompose(
                    system, deadline, jobs, progress, proof=proof, canonical=canonical
                )
            if check:
                progress("checking", 0, None)
                run(check_components(system, [(c.ideal, c.prime) for c in found], primary), deadline, jobs)
            if absolute:
                progress("splitting over C", 0, None)
                over_c = run(
                    each(absolute_prime, run(each(basis, [c.prime for c in found]), deadline, jobs)),
                    deadline,
                    jobs,
                )
    except components.Unfinished as stop:
        partial = Answer(reading, stop.components, "partial", canonical=canonical)
        if as_json or stop.components:
            show(as_json, partial.to_json, lambda: text(partial))
        raise
    certainty = "exact" if proof or check or primary else "probable"
    answer = Answer(reading, found, certainty, primary, check, canonical or primary or absolute, over_c)
    show(as_json, answer.to_json, lambda: text(answer))


@click.command()
@click.argument("file")
@click.option("--real", is_flag=True, help="List only the real solutions.")
@click.option(
    "--digits",
    type=options.WHOLE,
    default=15,
    show_default=True,
    metavar="D",
    help="Give D significant digits.",
)
@proof_option
@field_options
@options.timeout
@options.jobs
@options.as_json
def solve(
    file: str,
    real: bool,
    digits: int,
    proof: bool,
    characteristic: int | None,
    parameters: str | None,
    extension: str | None,
    timeout: float | None,
    jobs: int | None,
    as_json: bool,
) -> None:
    """List the solutions of a system that has finitely many.

    FILE is as for decompose; - is standard input.
    """
    from qideal.algebra.report.input import input_line, input_record
    from qideal.algebra.report.solutions import text
    from qideal.algebra.solving.solve import solve as solve_system
    from qideal.runtime.scheduler import run

    deadline = Deadline(timeout)
    reading = _read(file, characteristic, parameters, extension, deadline)
    with progress_display() as progress:
        progress("solving", 0, None)
        answer = run(solve_system(reading.system, {}, real, digits, proof), deadline, jobs)
    show(as_json, lambda: input_record(reading) | answer.to_json(), lambda: text(answer, input_line(reading)))
