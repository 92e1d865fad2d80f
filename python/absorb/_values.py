"""The plain values that results are made of. The native module makes them by name."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from typing_extensions import Self

OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
PLAIN_LITERAL = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"


class Name(str):
    """The IRI of a class, property or individual: a string, which any question accepts."""

    #: The label, or else a short name. Questions accept it too.
    short: str
    #: The `rdfs:label`.
    label: str | None
    #: Whether a document marks it as deprecated or obsolete.
    is_deprecated: bool

    def __new__(cls, iri: str, short: str = "", label: str | None = None, is_deprecated: bool = False) -> Self:
        name = super().__new__(cls, iri)
        name.short, name.label, name.is_deprecated = short or iri, label, is_deprecated
        return name


@dataclass(frozen=True)
class Literal:
    """A data value that is not a number, a Boolean or a string without a language."""

    lexical: str
    #: The IRI of the datatype.
    datatype: str
    language: str | None = None

    def __str__(self) -> str:
        return self.lexical


Value: TypeAlias = Name | str | bool | int | Decimal | float | Literal

_INTEGERS = [
    "integer", "long", "int", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte",
    "positiveInteger", "negativeInteger", "nonPositiveInteger", "nonNegativeInteger",
]  # fmt: skip
_NUMBER = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,9})?"
# Python's parsers take more than XML Schema does, such as `1_000`, and `int` refuses thousands of digits.
_PARSERS: dict[str, tuple[str, Callable[[str], Value]]] = {
    **{XSD + name: (r"[+-]?[0-9]{1,2000}", int) for name in _INTEGERS},
    **{XSD + name: (rf"{_NUMBER}|[+-]?INF|NaN", float) for name in ("float", "double")},
    XSD + "decimal": (_NUMBER, Decimal),
    XSD + "boolean": ("true|false|1|0", lambda text: text in ("true", "1")),
    XSD + "string": ("(?s).*", str),
}


def value_of(literal: Literal) -> Value:
    """Python's own value for `literal`, where it has one."""
    parser = _PARSERS.get(literal.datatype)
    return parser[1](literal.lexical) if parser and re.fullmatch(parser[0], literal.lexical) else literal


def literal_of(lexical: str, datatype: str) -> Value:
    """The value of a literal as the library spells it, with any language after an `@`."""
    if datatype == PLAIN_LITERAL and "@" in lexical:
        text, _, language = lexical.rpartition("@")
        return Literal(text, datatype, language) if language else text
    return value_of(Literal(lexical, datatype))


@dataclass(frozen=True)
class Axiom:
    """An axiom as its author wrote it."""

    #: Manchester syntax, with labels.
    text: str
    file: str | None
    line: int | None

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Finding:
    """An entailment with its reasons."""

    #: "inconsistent", "unsatisfiable", "subsumption", "membership", "value", "equality", "empty-property" or
    #: "equivalence".
    kind: str
    #: The entailment in words.
    claim: str
    #: The names that it is about.
    subjects: list[Name]
    #: Sets of axioms that entail it, and no longer do once any one is dropped.
    justifications: list[list[Axiom]]
    #: The classes that are unsatisfiable as a result.
    followers: list[Name]


@dataclass(frozen=True)
class PlanStep:
    """What a plan does with one clause of an axiom. All text is in Manchester syntax."""

    axiom: Axiom
    #: The clause.
    before: str
    operator: str
    #: The conditions that it is triggered on.
    triggers: list[str]
    #: The rules that it became, or the definition that covers it.
    after: list[str]
    #: Its part of the plan's cost.
    cost: float


@dataclass(frozen=True)
class BlamedAxiom:
    """An axiom with the work that it caused."""

    axiom: Axiom
    steps: int
    #: The steps that the first plan expected of it.
    forecast: float
    #: What it made the reasoner do.
    why: str
    #: What to try.
    advice: str


@dataclass(frozen=True)
class Progress:
    """How far a call has come."""

    #: Such as "reading" or "classifying". It is meant for display, and may change.
    phase: str
    #: The classes, individuals or questions that are finished in this phase.
    done: int
    #: How many there are; 0 where the phase does not count.
    total: int
    #: The time since the call began.
    seconds: float

    def __str__(self) -> str:
        steps = f" {self.done}/{self.total}" if self.total else ""
        return f"{self.phase}{steps}, {self.seconds:.1f} s"
