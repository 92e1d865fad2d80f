"""Why something follows."""

from collections.abc import Iterator
from html import escape

from . import _native
from ._report import Report
from ._values import Axiom, Finding

_CELL = '<td style="text-align: left; white-space: pre-wrap">{}</td>'


class Explanation(Report):
    """Entailments with their justifications. It is false if there is none: the claim does not follow."""

    def __init__(self, findings: list[Finding], report: _native.Report) -> None:
        super().__init__(report)
        #: The gravest first.
        self.findings = findings

    def __len__(self) -> int:
        return len(self.findings)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.findings)

    def __getitem__(self, position: int) -> Finding:
        return self.findings[position]

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        body = "".join(map(_finding_as_html, self.findings)) or f"<p>{escape(str(self))}</p>"
        # Without these classes, a notebook would typeset whatever stands between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _finding_as_html(finding: Finding) -> str:
    parts = [f"<h4>{escape(finding.claim)}</h4>"]
    for axioms in finding.justifications:
        rows = "".join(f"<tr>{_CELL.format(escape(it.text))}{_CELL.format(escape(_place(it)))}</tr>" for it in axioms)
        parts.append(f"<table>{rows}</table>" if axioms else "<p>This holds in every ontology.</p>")
    if finding.followers:
        followers = ", ".join(sorted(name.short for name in finding.followers))
        parts.append(f"<p>Unsatisfiable as a result: {escape(followers)}</p>")
    return "".join(parts)


def _place(axiom: Axiom) -> str:
    return f"{axiom.file}:{axiom.line}" if axiom.line else axiom.file or ""
