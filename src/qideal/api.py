"""The calls that compute a result and, given a folder, store it with its reports.

Each imports what it needs when called, so that no command pays for another's libraries.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qideal.errors import InputError
from qideal.limits import Deadline, Progress, cores, no_progress, whole_number
from qideal.storage import (
    Checkpoints,
    Folder,
    remove_drafts,
    stored_record,
    to_json,
    writable_folder,
    write_files,
)

if TYPE_CHECKING:
    from qideal.audit.claim import Audit
    from qideal.census.sweep import Census
    from qideal.families.result import FamilyTable


def find_families(
    n: int,
    method: str | None = None,
    *,
    out: Folder | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> FamilyTable:
    """Return the families of interesting models with (ΦΨ)^n = id, up to reflection.

    ``method`` is "direct", the default up to n = 4, or "torsion", the default up to n = 8. A larger
    n is answered from its divisors and a cited theorem. With ``out``, finished pieces are kept
    there for a later call to resume from, and the tables are written there at the end. At a time
    or memory limit, `Incomplete` is raised.

    >>> [(family.name, family.group_order) for family in find_families(5)]
    [('5a', 10), ('5b', 10), ('5c', 10)]
    """
    from qideal.families.pipeline import choose_method, compute
    from qideal.families.result import PARTIAL_FILE, RESULT_FILE, Incomplete
    from qideal.report.families import files

    n = whole_number("N", n, 1)
    method, deadline, jobs = choose_method(n, method), Deadline(timeout), cores(jobs)
    folder = None if out is None else writable_folder(out)
    if folder and (stored := stored_record(folder / RESULT_FILE).get("n")) not in (None, n):
        raise InputError(f"{folder} holds the result for n = {stored}; choose another folder")
    checkpoints = Checkpoints(folder, "torsion")
    try:
        table = compute(n, method, checkpoints, jobs, deadline, progress)
    except Incomplete as stop:
        if folder:
            write_files(folder, {PARTIAL_FILE: to_json(stop.partial.to_json())})
        raise
    if folder:
        write_files(folder, files(table))
        (folder / PARTIAL_FILE).unlink(missing_ok=True)
        checkpoints.clear()
        remove_drafts(folder)
    return table


def take_census(
    max_weight: int,
    *,
    guess: int | None = None,
    out: Folder | None = None,
    scheduler: str | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Census:
    """Return the counts by filter, group, family and orbit sum for weights 0 to ``max_weight``.

    With ``guess``, equations are guessed for every model from that many terms. With ``out``, the
    census resumes from there, and writes its summary and the finite-group models there. With the
    address of a Dask ``scheduler``, it runs on that cluster.

    >>> census = take_census(1)
    >>> census.models, census.finite, census.zero_orbit_sum
    (79, 23, 4)
    """
    from qideal.census.chunk import chunks
    from qideal.census.sweep import MAX_WEIGHT, stored_rows, sweep
    from qideal.report import census as report
    from qideal.series.guessing import checked_terms

    max_weight = whole_number("the largest weight", max_weight, 1, MAX_WEIGHT)
    guess = None if guess is None else checked_terms(guess)
    deadline, jobs = Deadline(timeout), cores(jobs)
    folder = None if out is None else writable_folder(out)
    name = f"k{max_weight}" + (f"-guess{guess}" if guess else "")
    work, checkpoints = chunks(max_weight, guess, with_rows=folder is not None), Checkpoints(folder, name)
    census = sweep(work, checkpoints, jobs, scheduler, deadline, progress)
    if folder:
        tables = {
            f"k{max_weight}-finite.csv": report.csv_lines(
                report.FINITE_COLUMNS, stored_rows(work, checkpoints, "finite_rows")
            )
        }
        if guess:
            tables[f"{name}.csv"] = report.csv_lines(
                report.GUESS_COLUMNS, stored_rows(work, checkpoints, "guess_rows")
            )
        write_files(
            folder,
            {**tables, f"{name}.md": report.markdown(census), f"{name}.json": to_json(census.to_json())},
        )
        checkpoints.clear()
        remove_drafts(folder)
    return census


def reproduce(*, out: Folder | None = None, progress: Progress = no_progress) -> Audit:
    """Recompute the paper claim by claim, and with ``out`` write the table of verdicts there."""
    from qideal.audit.run import audit
    from qideal.report.audit import markdown

    folder = None if out is None else writable_folder(out)
    result = audit(progress)
    if folder:
        write_files(folder, {"claims.md": markdown(result), "claims.json": to_json(result.to_json())})
    return result
