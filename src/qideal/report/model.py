"""The classification of one model, and guesses for its series, as text."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from qideal.classification import Classification
from qideal.report.diagrams import text_diagram
from qideal.report.markup import group_name, page

if TYPE_CHECKING:
    from qideal.series.guessing import Guesses


def text(answer: Classification) -> str:
    return page(text_diagram(answer.model), _labelled(_facts(answer)))


def _facts(answer: Classification) -> Iterator[tuple[str, str]]:
    record = answer.to_json()
    yield "model", str(answer.model)
    yield "interesting", "yes" if answer.interesting else f"no: {answer.reason}"
    yield "kernel K", record["kernel"]
    if answer.interesting:
        yield "Φ", f"({', '.join(record['phi'])})"
        yield "Ψ", f"({', '.join(record['psi'])})"
        yield "group", f"{group_name(answer.group_order)}\n{answer.rests_on}"
    if at_t := record["at_t"]:
        yield f"at t = {at_t['t']}", f"{group_name(at_t['group_order'])}\n{at_t['rests_on']}"
    for order, primes in (answer.conditions or {}).items():
        yield f"D{order} when", "\nor ".join(", ".join(f"{e} = 0" for e in p.equations) or "always" for p in primes)
    if answer.families:
        yield "families", ", ".join(name + " (reflected)" * (name in answer.reflected) for name in answer.families)
    if record["orbit"]:
        yield "orbit", "\n".join(f"{'+-'[i % 2]} ({x}, {y})" for i, (x, y) in enumerate(record["orbit"]))
        yield "orbit sum", record["orbit_sum"]
    if answer.nature:
        yield "series", "\n".join(filter(None, answer.nature))
    if answer.formula:
        a, b = answer.formula.direction
        yield "formula", f"{answer.formula}\nexpanded with x = z^{a} and y = z^{b}, for large z"
        yield "in LaTeX", answer.formula.latex()
    if answer.normal_form:
        yield "normal form", str(answer.normal_form)


def guesses_text(result: "Guesses") -> str:
    where = "anywhere" if result.end is None else f"at {result.end}"
    heading = f"f(t) = Σ a(n) t^n counts the walks of {result.model} that end {where}."
    if (result.shift, result.period) != (0, 1):
        heading += f"\nWhat is ruled out is for g, where f(t) = t^{result.shift} g(t^{result.period})."
    facts = []
    for kind, excluded in result.ruled_out.items():
        if guess := getattr(result, kind):
            field = f"modulo {guess.modulus}" if guess.modulus else "lifted to Q"
            evidence = f"fitted to {guess.fitted} terms, confirmed on {guess.confirmed} more"
            facts.append((kind, f"{guess.equation} = 0\na guess: order {guess.order}, degree {guess.degree}, {field}; {evidence}"))
        else:
            pairs = " ".join(f"({order},{degree})" for order, degree in excluded)
            facts.append((kind, f"none found; ruled out up to (order,degree) = {pairs}" if pairs else "too few terms to try"))
    return page(heading, _labelled(facts))


def _labelled(facts: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"{label:<13} " + value.replace("\n", "\n" + " " * 14) for label, value in facts)
