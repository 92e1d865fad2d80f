"""Results that can be written."""

import json
import pathlib
from typing import Any

from . import _native
from ._call import finish
from ._errors import OutputError
from ._options import Path


class Report:
    """A result that can be written as the `absorb` command writes it. `str` gives the first of its formats."""

    def __init__(self, report: _native.Report) -> None:
        self._report = report

    @property
    def formats(self) -> list[str]:
        """The formats that it has, such as "text", "json", "html" or "turtle"."""
        return self._report.formats()

    def render(self, format: str | None = None) -> str:
        """The result in one of its `formats`; by default in the first."""
        return finish(self._report.render(self.formats[0] if format is None else format))

    def save(self, path: Path, format: str | None = None) -> None:
        """Writes the result to a file; by default in the format of its extension."""
        format = format or _native.format_of(path)
        if format is None:
            raise OutputError(f"the extension of {path} names no format; give one of {', '.join(self.formats)}")
        pathlib.Path(path).write_bytes(self.render(format).encode())

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def _json(self) -> Any:
        return json.loads(self.render("json"))
