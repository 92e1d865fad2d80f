"""owlready2's functions for reasoning, with absorb in the place of HermiT and Pellet."""

from __future__ import annotations

import sys
import tempfile
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import Call
from ._engine import Engine
from ._errors import InconsistentError
from ._explanation import Explanation
from ._hierarchy import Hierarchy
from ._ontology import read
from ._options import ProgressOption, Settings
from ._realization import Realization

if TYPE_CHECKING:
    from typing_extensions import Unpack


def sync_reasoner(
    x: Any = None,
    infer_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
    ignore_unsupported_datatypes: bool = False,
    *,
    infer_data_property_values: bool = False,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **settings: Unpack[Settings],
) -> None:
    """Reasons about an owlready2 world with its rules, and re-parents its classes, properties and individuals.

    x
        A world, by default owlready2's own; an ontology, which stands for its whole world; or a list of ontologies.
        The inferences go into the ontology of the enclosing `with`, or else into `x` if that is an ontology, or else
        into "http://inferrences/".
    infer_property_values, infer_data_property_values
        Whether the values that follow are added, of object and of data properties.
    debug
        With 1, the changes are printed. With 2, the error for an inconsistent ontology also explains it.
    keep_tmp_file
        Whether the triples are written to a file, which the lines in messages then refer to.
    ignore_unsupported_datatypes
        Whether to do without the warning for a datatype that is not interpreted.

    `Settings` has the other keywords. An inconsistent ontology raises `OwlReadyInconsistentOntologyError`. The world
    is changed only after all reasoning has succeeded.
    """
    from owlready2 import OwlReadyInconsistentOntologyError

    from ._world_reader import WorldReader
    from ._world_writer import WorldWriter

    call = Call(timeout, progress, muted_kinds=["datatype"] if ignore_unsupported_datatypes else [])
    native_settings, reader = _native.Settings(**settings), WorldReader(x)
    call.warn(reader.missing_imports())
    triples = reader.as_triples()
    name = _keep(triples) if keep_tmp_file else "<owlready2 world>"
    if debug:
        print(f"* absorb * Reasoning about {name}", file=sys.stderr)
    ontology = read(call, _native.Loader(tolerance=settings.get("tolerance", "normal")), (triples, name))
    engine = Engine(call, ontology, native_settings)
    try:
        hierarchy = Hierarchy(engine.ask(call, lambda it: it.classify(True)), ontology, True)
    except InconsistentError:
        why = Explanation(*engine.ask(call, lambda it: it.diagnose(1))) if debug > 1 else None
        raise OwlReadyInconsistentOntologyError(str(why or "the ontology is inconsistent; debug=2 says why")) from None
    has_values = bool(infer_property_values or infer_data_property_values)
    facts = Realization(engine.ask(call, lambda it: it.realize(True, has_values, False)), ontology, has_values, False)
    writer = WorldWriter(reader, x, debug)
    writer.reparent(hierarchy, facts.types)
    if infer_property_values:
        writer.add_links(facts._links())
    if infer_data_property_values:
        writer.add_data(facts._data())


#: owlready2's other name for `sync_reasoner`.
sync_reasoner_hermit = sync_reasoner


def sync_reasoner_pellet(
    x: Any = None,
    infer_property_values: bool = False,
    infer_data_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
    *,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **settings: Unpack[Settings],
) -> None:
    """`sync_reasoner`, with its arguments in the order of owlready2's function for Pellet.

    Like Pellet it goes on when axioms are outside OWL 2 DL: the `tolerance` is "lenient" unless it is given.
    """
    settings.setdefault("tolerance", "lenient")
    sync_reasoner(
        x,
        infer_property_values,
        debug,
        keep_tmp_file,
        infer_data_property_values=infer_data_property_values,
        timeout=timeout,
        progress=progress,
        **settings,
    )


def _keep(triples: bytes) -> str:
    with tempfile.NamedTemporaryFile(prefix="absorb-", suffix=".nt", delete=False) as file:
        file.write(triples)
    return file.name
