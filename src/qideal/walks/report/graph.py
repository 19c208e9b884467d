"""The containment graph of the components, as SVG and DOT. Only direct containments are drawn."""

from __future__ import annotations

from html import escape
from statistics import fmean

import networkx as nx

from qideal.walks.families.result import Component, FamilyTable
from qideal.walks.report.diagrams import svg_document

_FILLS = {"kept": "#8ddb9c", "reflected": "#b6dcff", "redundant": "#fae9a8", "uninteresting": "#e4e7eb"}
_COLUMN, _ROW, _MARGIN = 42, 90, 105


def _reduction(table: FamilyTable) -> nx.DiGraph[int]:
    graph: nx.DiGraph[int] = nx.DiGraph(table.containment)
    graph.add_nodes_from(component.id for component in table.components)
    return nx.transitive_reduction(graph)


def _subject(table: FamilyTable) -> str:
    return "decoupling" if table.is_of_decoupling else f"n = {table.n}"


def dot(table: FamilyTable) -> str:
    lines = [
        f'digraph "{_subject(table)}" {{',
        "  rankdir=BT;",
        '  node [shape=box, style="rounded,filled"];',
    ]
    for c in table.components:
        label = rf"{c.id}: {f'family {c.family}' if c.family else c.status}\ndimension {c.dimension}"
        lines.append(f'  {c.id} [label="{label}", fillcolor="{_FILLS[c.status]}"];')
    lines += [f"  {inner} -> {outer};" for inner, outer in sorted(_reduction(table).edges)]
    return "\n".join([*lines, "}\n"])


def svg(table: FamilyTable) -> str:
    """Return the graph with one row for each dimension, the largest on top."""
    graph = _reduction(table)
    dimensions = sorted({component.dimension for component in table.components}, reverse=True)
    rows = [[c for c in table.components if c.dimension == dimension] for dimension in dimensions]
    width = max([480, *(_COLUMN * len(row) for row in rows)])
    x = _positions(rows, graph, width)
    y = {component.id: 70 + _ROW * depth for depth, row in enumerate(rows) for component in row}

    parts = []
    for place, (status, fill) in enumerate(_FILLS.items()):
        parts.append(
            f'<rect x="{110 * place}" y="12" width="14" height="14" rx="3" fill="{fill}" stroke="#59636e"/>'
        )
        parts.append(f'<text x="{110 * place + 19}" y="24">{status}</text>')
    for row, dimension in zip(rows, dimensions, strict=True):
        parts.append(
            f'<text x="{10 - _MARGIN}" y="{y[row[0].id] + 5}" fill="#59636e">dimension {dimension}</text>'
        )
    for i, j in sorted(graph.edges):
        parts.append(f'<path d="M{x[i]} {y[i] - 12}L{x[j]} {y[j] + 12}" stroke="#818b98" stroke-width=".8"/>')
    for c in table.components:
        parts.append(
            f'<g transform="translate({x[c.id]} {y[c.id]})" text-anchor="middle">'
            f"<title>{escape(c.reason)}</title>"
            f'<rect x="-15" y="-12" width="30" height="24" rx="6" '
            f'fill="{_FILLS[c.status]}" stroke="#59636e"/>'
            f'<text y="5">{c.id}</text>'
            + (f'<text y="-17" font-weight="bold">{escape(c.family)}</text>' if c.family else "")
            + "</g>"
        )
    height = 10 + _ROW * len(rows)
    return svg_document(
        -_MARGIN, 0, width + _MARGIN + 10, height, f"Containment of components, {_subject(table)}", parts
    )


def _positions(rows: list[list[Component]], graph: nx.DiGraph[int], width: int) -> dict[int, int]:
    """Order each row by the mean place of its neighbours, a few times over, so that few lines cross."""
    x: dict[int, int] = {}

    def pull(component: Component) -> float:
        places = [x[other] for other in nx.all_neighbors(graph, component.id) if other in x]
        return fmean(places or [width])

    for row in rows * 6:
        for place, component in enumerate(sorted(row, key=pull)):
            x[component.id] = width * (2 * place + 1) // (2 * len(row))
    return x
