"""How a result looks at the prompt and in a notebook. Long lists are cut, and names stay text."""

from __future__ import annotations

import base64
import html

from ._answer import PARTS, Answer
from ._numbers import show
from ._orbits import Counts, read_counts

_MOST_ROWS = 12
_LONGEST_NUMBER = 40
_SINGULAR = dict(zip(PARTS, ("vertex", "ray", "line", "inequality", "equation")))


def headline(answer: Answer) -> str:
    """Return the status and the counts."""
    status = answer.json["status"]
    if "image" in answer.json:
        counts = [(part, len(answer.texts(part))) for part in PARTS]
    elif "counts" in answer.json and status != "infeasible":
        counts = list(zip(Counts._fields, read_counts(answer.json["counts"])))
    else:
        return status
    return status + ", " + ", ".join(f"{n} {_SINGULAR[part] if n == 1 else part}" for part, n in counts if n)


def as_html(title: str, answer: Answer | None, svg: str | None) -> str:
    """Return the title, the picture if there is one, and the beginning of each list."""
    blocks = [f"<p>{html.escape(title)}</p>"]
    if svg is not None:  # as an image, so that it shares neither ids nor styles with the page
        blocks.append(f'<img alt="the set" src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">')
    if answer is not None and "image" in answer.json:
        names = answer.names("objectives") or [f"y{k + 1}" for k in range(answer.dimension() or 0)]
        blocks.append(_table(answer, PARTS[:3], names))
        blocks.append(_table(answer, PARTS[3:], ["constant", *names]))
    # The classes keep MathJax from reading a dollar in a name.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "".join(blocks) + "</div>"


def _table(answer: Answer, parts: tuple[str, ...], headings: list[str]) -> str:
    lines = []
    for part in parts:
        rows = answer.texts(part)
        relation = {"inequalities": ">= 0", "equations": "= 0"}.get(part, "")
        for row in rows[:_MOST_ROWS]:
            lines.append(_row("td", [_SINGULAR[part], *(show([x], _LONGEST_NUMBER)[1:-1] for x in row), relation]))
        if len(rows) > _MOST_ROWS:
            lines.append(_row("td", [f"and {len(rows) - _MOST_ROWS} more"]))
    if not lines:
        return ""
    return f"<table><thead>{_row('th', ['', *headings, ''])}</thead><tbody>{''.join(lines)}</tbody></table>"


def _row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"
