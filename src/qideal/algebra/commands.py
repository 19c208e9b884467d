"""The work of ``decompose`` and ``solve``, from the text to the report. All of it runs under supervision."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from qideal.algebra.decomposition.check import check
from qideal.algebra.decomposition.components import Component, Unfinished, Wanted, decompose
from qideal.algebra.decomposition.primary.decomposition import primary_decomposition
from qideal.algebra.groebner.bases import basis
from qideal.algebra.groebner.images import images_of
from qideal.algebra.groebner.membership import containments
from qideal.algebra.groebner.saturation import saturated
from qideal.algebra.polynomials.system import System
from qideal.algebra.reading.maps import symmetries_from
from qideal.algebra.reading.objects import nonzero_from, stated_from
from qideal.algebra.reading.stated import Stated
from qideal.algebra.reading.text import in_its_syntax, read_text
from qideal.algebra.report.decomposition import Answer, picture, text
from qideal.algebra.report.input import input_line, input_record
from qideal.algebra.report.solutions import text as solutions_text
from qideal.algebra.solving.absolute import absolute_prime, require_rationals
from qideal.algebra.solving.solve import solve
from qideal.errors import InfinitelyMany, ParseError, TimeLimit
from qideal.runtime.limits import Deadline, Progress
from qideal.runtime.scheduler import run
from qideal.runtime.tasks import each

#: Why a text that is no polynomial may still be a formula or an inequality.
_IS_A_FORMULA = re.compile(r"not a polynomial|not a rational number|'[<>!≠≤≥|√\[]' does not belong")


@dataclass(frozen=True)
class Asked:
    """The command's options."""

    primary: bool
    absolute: bool
    check: bool
    proof: bool
    canonical: bool
    nonzero: Sequence[str]
    symmetry: Sequence[str]
    graph: str | None
    characteristic: int | None
    parameters: str | None
    extension: str | None
    jobs: int | None
    as_json: bool


class Output(NamedTuple):
    report: str
    picture: str | None = None
    #: To be raised once a partial report is shown.
    limit: TimeLimit | None = None


def decomposition(source: str, asked: Asked, deadline: Deadline, progress: Progress) -> Output:
    reading = read_text(source, stated_from(None, asked.characteristic, asked.parameters, asked.extension)[0])
    system, ring = reading.system, reading.ring
    nonzero = tuple(f for given in asked.nonzero for f in nonzero_from(given, ring, {}))
    wanted = Wanted(asked.proof, asked.canonical, nonzero, symmetries_from(asked.symmetry, ring))
    if asked.absolute:
        require_rationals(ring)

    def report(answer: Answer) -> str:
        return json.dumps(answer.to_json(), indent=2) if asked.as_json else text(answer)

    async def where_nonzero() -> System:
        return await saturated(system, nonzero) if nonzero else system

    async def primary() -> list[Component]:
        return await primary_decomposition(await where_nonzero(), asked.canonical)

    async def verify() -> None:
        pairs: list[tuple[System, System]] = [(component.ideal, component.prime) for component in found]
        if wanted.symmetries:
            pairs = [(p, p) for _, prime in pairs for p in await images_of([prime], wanted.symmetries)]
        await check(await where_nonzero(), pairs, asked.primary)

    try:
        progress("decomposing", 0, None)
        found = (
            run(primary(), deadline, asked.jobs)
            if asked.primary
            else decompose(system, wanted, deadline, asked.jobs, progress)
        )
    except Unfinished as stop:
        is_shown = asked.as_json or stop.components
        return Output(
            report(Answer(reading, stop.components, "partial", wanted)) if is_shown else "", None, stop
        )
    if asked.check:
        progress("checking", 0, None)
        run(verify(), deadline, asked.jobs)
    certainty = "exact" if asked.proof or asked.check or asked.primary else "probable"
    answer = Answer(reading, found, certainty, wanted, asked.primary, asked.check)
    primes = (
        run(each(basis, [c.prime for c in found]), deadline, asked.jobs)
        if asked.absolute or asked.graph
        else []
    )
    if asked.absolute:
        progress("splitting over C", 0, None)
        over_c = run(each(absolute_prime, primes), deadline, asked.jobs)
        answer = replace(answer, absolute=over_c, wanted=replace(wanted, canonical=True))
    return Output(
        report(answer), picture(answer, run(containments(primes), deadline)) if asked.graph else None
    )


@dataclass(frozen=True)
class Solving:
    """The options of ``qideal solve``."""

    real: bool
    digits: int
    proof: bool
    unknowns: str | None
    families: bool
    cases: bool
    characteristic: int | None
    parameters: str | None
    extension: str | None
    jobs: int | None
    as_json: bool


def solutions(source: str, asked: Solving, deadline: Deadline, progress: Progress) -> str:
    """Polynomials with nothing else to them are solved as an ideal, and all the rest as a question."""
    stated = stated_from(None, asked.characteristic, asked.parameters, asked.extension)[0]
    reading = None
    if asked.unknowns is None and not (asked.families or asked.cases):
        try:
            reading = in_its_syntax(
                source, stated, lambda f, name: None if f.restrictions else f.read(stated, name)
            )
        except ParseError as error:
            if not _IS_A_FORMULA.search(error.cause):
                raise
    if reading is None or reading.ring.parameters:
        return _answer(source, stated, asked, deadline)
    work = solve(reading.system, {}, asked.real, asked.digits, asked.proof, progress)
    answer = run(work, deadline, asked.jobs)
    if asked.as_json:
        return json.dumps(input_record(reading) | answer.to_json(), indent=2)
    return solutions_text(answer, input_line(reading))


def _answer(source: str, stated: Stated, asked: Solving, deadline: Deadline) -> str:
    from qideal.algebra.questions import asking  # SymPy is slow to load
    from qideal.algebra.report.answers import answer_text, cases_text

    question = asking.question_from(source, asked.unknowns, "real" if asked.real else None, stated)
    if asked.cases:
        cases = run(asking.answer_in_cases(question, asked.digits, asked.proof), deadline, asked.jobs)
        records = [{"conditions": list(map(str, c.conditions))} | c.solutions.to_json() for c in cases]
        return json.dumps({"cases": records}, indent=2) if asked.as_json else cases_text(cases)
    answer = run(asking.answer(question, asked.digits, asked.proof), deadline, asked.jobs)
    if not asked.families and any(solution.free for solution in answer):
        raise InfinitelyMany(sorted((len(solution.free) for solution in answer), reverse=True))
    return json.dumps(answer.to_json(), indent=2) if asked.as_json else answer_text(answer)
