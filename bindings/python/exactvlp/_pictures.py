"""Pictures, which show in a notebook."""

from __future__ import annotations

import html
import os
from typing import Literal

from ._command import Call
from ._document import Figure, FilePath, Readable, path_of, source_of
from ._options import Option, refuse
from ._questions import SetLike

Format = Literal["svg", "png", "pdf", "tikz", "html", "off"]


class Picture:
    """The `content` of a picture file in some `format`."""

    def __init__(self, content: bytes, format: str) -> None:
        self.content = content
        self.format = format

    def __repr__(self) -> str:
        return f"<Picture: {self.format}, {len(self.content)} bytes>"

    def _repr_svg_(self) -> str | None:
        return self.content.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.content if self.format == "png" else None

    def _repr_html_(self) -> str | None:
        if self.format != "html":
            return None
        page = html.escape(self.content.decode())
        return f'<iframe sandbox="allow-scripts" style="width:100%;height:540px;border:0" srcdoc="{page}"></iframe>'


def plot(subject: SetLike, path: FilePath | None = None, *, format: Format | None = None, **options: Option) -> Picture:
    """Draw a polyhedron, a result or the image of a problem, and write it to `path` if that is given.

    The format is that of the path's extension, or else SVG. With more than three coordinates,
    `keep` picks two or three.
    """
    refuse(options, "output", "help")
    figure = subject._as_figure() if isinstance(subject, Readable) else Figure(source_of(subject, "subject"))
    line = Call("plot", *figure.reading).add("subject", figure.subject)
    if figure.problem is not None:
        line.add("problem", figure.problem, flag="--problem=")
    if path is None:
        return Picture(line.run({**options, "format": format or "svg"}).complete(), format or "svg")
    path = path_of(path, "path")
    line.run({**options, "format": format, "output": path}).complete()
    with open(path, "rb") as file:
        return Picture(file.read(), format or os.path.splitext(path)[1][1:].lower())
