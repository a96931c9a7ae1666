"""Joints in a FreeCAD document. Each function that changes one is a single undo step, or fails and changes nothing."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from mecajoints import host, units
from mecajoints.api.records import JointResult, Proposal, Results, SizeProposal, size_proposal
from mecajoints.api.standalone import GivenLoads, read_loads
from mecajoints.assembly import sizing
from mecajoints.assembly.loading import COMBINATION, LOAD, SUPPORT
from mecajoints.assembly.part_inputs import PART_INPUTS, UP, ids_named, read_told
from mecajoints.assembly.scan import Found, FoundMass
from mecajoints.document import (
    accepting,
    objects,
    opening,
    properties,
    replacing,
    results,
    settings,
    sheets,
    storage,
    taking_over,
)
from mecajoints.document.references import locate, set_picks
from mecajoints.errors import InputError, PickError, located, unknown
from mecajoints.geometry.model import Pick
from mecajoints.geometry.nearest import pick_at
from mecajoints.jobs.load_tables import loads_from_rows, read_load_table
from mecajoints.joints import kind_named
from mecajoints.joints.base.inputs import read_all, read_triple
from mecajoints.joints.base.kind import Kind
from mecajoints.language import tr
from mecajoints.report.title_block import title_block_of


def open_model(path: str | PathLike[str]) -> host.Document:
    """Open a FreeCAD document, or import a STEP file into a new one."""
    document = opening.open_model(Path(path))
    objects.adopt(document)
    return document


def add_joint(
    document: host.Document,
    kind: str,
    /,
    *,
    pick: Iterable[Any] = (),
    name: str | None = None,
    loads: GivenLoads = (),
    **inputs: Any,
) -> host.DocumentObject:
    """Each pick is a point in mm, or a top-level object with the full path of an element: `(assembly, "Web.Edge4")`."""
    declared = kind_named(kind)
    return _add(document, declared, name, pick, inputs, read_loads(loads, declared))


def add_load(
    document: host.Document, /, *, pick: Iterable[Any] = (), name: str | None = None, **inputs: Any
) -> host.DocumentObject:
    """Load the assembly. The inputs are those of a job's [[load]]."""
    return _add(document, LOAD, name, pick, inputs)


def add_support(
    document: host.Document, /, *, pick: Iterable[Any] = (), name: str | None = None, **inputs: Any
) -> host.DocumentObject:
    """Hold the assembly. The inputs are those of a job's [[support]]."""
    return _add(document, SUPPORT, name, pick, inputs)


def add_combination(document: host.Document, formula: str, /, *, name: str | None = None) -> host.DocumentObject:
    """Combine load cases, as in "1.35 G + 1.5 Q"."""
    return _add(document, COMBINATION, name, (), {"formula": formula})


def _add(
    document: host.Document,
    declaration: storage.Declaration,
    name: str | None,
    pick: Iterable[Any],
    inputs: Mapping[str, Any],
    loads: Any = None,
) -> host.DocumentObject:
    typed = read_all(declaration.all_inputs, inputs, ("pick", "name", "loads"))
    with objects.transaction(document, declaration.title):
        obj = objects.create(document, declaration, name, _picks(document, pick), typed, loads)
        _require_sound(obj)
    if renaming := objects.renaming(obj, name):
        warnings.warn(str(renaming), stacklevel=3)
    return obj


def edit(
    obj: host.DocumentObject, /, *, pick: Iterable[Any] | None = None, loads: GivenLoads | None = None, **inputs: Any
) -> None:
    """Change a joint, load, support or combination. An input set to None goes back to what is measured or assumed."""
    declaration = storage.declaration_of(_ours(obj))
    typed = read_all(declaration.all_inputs, {key: value for key, value in inputs.items() if value is not None})
    for key in set(inputs) - {declared.key for declared in declaration.all_inputs}:
        raise unknown(tr("key"), key, [declared.key for declared in declaration.all_inputs])
    with objects.transaction(obj.Document, declaration.title):
        properties.type_over(obj, dict.fromkeys(inputs) | typed)
        if pick is not None:
            set_picks(obj, _picks(obj.Document, pick))
        if loads is not None:
            if not isinstance(declaration, Kind):
                raise unknown(tr("key"), "loads", [declared.key for declared in declaration.all_inputs])
            properties.set_loads(obj, read_loads(loads, declaration))
        _require_sound(obj, picked=pick is not None)


def set_parts(document: host.Document, names: str | Iterable[str], /, **inputs: Any) -> None:
    """Set the `role`, `material` or `mass` of parts, named as in a job's [[part]]. None takes a value back."""
    read_told({key: value for key, value in inputs.items() if value is not None})
    for key in set(inputs) - {declared.key for declared in PART_INPUTS}:
        raise unknown(tr("key"), key, [declared.key for declared in PART_INPUTS])
    document.recompute()
    model = results.model_of(document)
    ids = [key for name in ([names] if isinstance(names, str) else names) for key in ids_named(model, str(name))]
    with objects.transaction(document, tr("Parts")):
        settings.tell(document, ids, **inputs)


def set_up(document: host.Document, direction: Any) -> None:
    """The direction opposite to gravity: three numbers, or an axis such as "+y". None takes it back."""
    with located("up"), objects.transaction(document, UP.label):
        settings.set_up(document, direction)


def _ours(obj: host.DocumentObject) -> host.DocumentObject:
    if not hasattr(obj, "TypeId") or not storage.is_ours(obj):
        raise InputError(tr("this is not a joint, a load or a support"))
    return obj


def _picks(document: host.Document, given: Iterable[Any]) -> list[Pick]:
    document.recompute()
    model, picks = results.model_of(document), []
    with located("pick"):
        for item in given:
            if isinstance(item, tuple | list) and len(item) == 2 and hasattr(item[0], "TypeId"):
                picks.append(locate(model, *item))
            else:
                picks.append(pick_at(model, read_triple(item, units.LENGTH)))
    return picks


def _require_sound(obj: host.DocumentObject, picked: bool = True) -> None:
    if not storage.is_joint(obj):
        path = results.study_of(obj.Document).path
        place = results.applied_of(obj).place
        if path is not None and path.refusal is not None and dict(path.refusal.values).get("place") == place:
            raise InputError(path.refusal)
    elif picked and (fault := results.joint_of(obj).fault) is not None:
        raise PickError(fault)
    elif (refusal := results.result_of(obj).refusal) is not None:
        raise InputError(refusal)


def result_of(joint: host.DocumentObject) -> JointResult:
    """The joint as it stands, after a recompute of its document."""
    if not storage.is_joint(_ours(joint)):
        raise InputError(tr("this is not a joint, a load or a support"))
    joint.Document.recompute()
    results.study_of(joint.Document)  # an author may have turned recomputes off
    return JointResult(results.joint_of(joint), results.result_of(joint))


def check_all(document: host.Document) -> Results:
    objects.adopt(document)
    document.recompute()
    return Results(results.study_of(document), title_block_of(document))


def find_joints(document: host.Document) -> list[Proposal]:
    """The joints that the document lacks, then the masses. Nothing is changed; a skipped part gives a warning."""
    document.recompute()
    scan = accepting.scan_document(document)
    for text in scan.warnings:
        warnings.warn(str(text), stacklevel=2)
    return [*map(Proposal, scan.found), *map(Proposal, scan.masses)]


def accept(document: host.Document, proposals: Iterable[Proposal], /, **inputs: Any) -> list[host.DocumentObject]:
    """Add found joints and set found masses; gives the joints. Each input is typed into those whose kind has it."""
    chosen = [proposal._found for proposal in proposals]
    found, masses = [one for one in chosen if isinstance(one, Found)], [m for m in chosen if isinstance(m, FoundMass)]
    keys = {one: {declared.key for declared in one.joint.kind.all_inputs} for one in found}
    for key in set(inputs).difference(*keys.values()) if found else ():
        raise unknown(tr("key"), key, sorted(set().union(*keys.values())))
    typed = {
        one: read_all(one.joint.kind.all_inputs, {k: v for k, v in inputs.items() if k in keys[one]}) for one in found
    }
    return accepting.accept(document, found, typed, masses=masses)


def size_joints(
    document: host.Document,
    joints: Iterable[host.DocumentObject] | None = None,
    *,
    target: float = 1.0,
    apply: bool = False,
) -> list[SizeProposal]:
    """The smallest standard size of these joints, or of all. `apply` types those that fit the model as it is."""
    document.recompute()
    with located("target"):
        limit = sizing.TARGET.read(target)
    only = None if joints is None else [storage.joints_of(document).index(_ours(joint)) for joint in joints]
    sizings = sizing.size(results.study_of(document), limit, only)
    if apply:
        accepting.apply_sizes(document, sizings)
    return [size_proposal(found) for found in sizings.values()]


def import_loads(document: host.Document, table: "str | PathLike[str] | host.DocumentObject") -> None:
    """Add the rows of a CSV file or of a FreeCAD spreadsheet to the joints that they name."""
    document.recompute()
    joints = {obj.Label: obj for obj in storage.joints_of(document)}
    kinds = {name: results.result_of(obj).kind for name, obj in joints.items()}
    if isinstance(table, str | PathLike):
        added = read_load_table(Path(table), kinds)
    else:
        with located(table.Label):
            added = loads_from_rows(taking_over.sheet_rows(table), kinds)
    with objects.transaction(document, tr("Import loads")):
        for name, loads in added.items():
            properties.set_loads(joints[name], storage.loads_of(joints[name]) + loads)


def replace_model(
    document: host.Document, path: str | PathLike[str], *, replaced: Iterable[host.DocumentObject] | None = None
) -> list[host.DocumentObject]:
    """Put a revised model in the place of these top-level objects, or of the whole model.

    Gives the joints, loads and supports that could not follow. Each thing that was lost or moved gives a warning.
    """
    objects.adopt(document)
    report = replacing.replace_model(document, Path(path), None if replaced is None else list(replaced))
    for line in report.lines:
        warnings.warn(str(line), stacklevel=2)
    return report.lost


def take_over_fem(document: host.Document, *, analysis: host.DocumentObject | None = None) -> list[host.DocumentObject]:
    """Make loads and supports of the FEM workbench's constraints: those of `analysis` and of the others held alike."""
    made, left_out = taking_over.take_over_fem(document, analysis)
    for line in left_out:
        host.App.Console.PrintWarning(f"{line}\n")
    return made


def annotate_view(view: host.DocumentObject) -> None:
    """Give every weld that shows in a TechDraw view its symbol."""
    sheets.annotate([view])


def add_schedule(
    document: host.Document, subject: str = "welds", *, page: host.DocumentObject | None = None
) -> host.DocumentObject:
    """A spreadsheet of the "welds" or the "fasteners", which follows the joints; shown on `page` if one is given."""
    if subject not in ("welds", "fasteners"):
        raise unknown(tr("value"), subject, ("welds", "fasteners"))
    return sheets.add_schedule(document, "welds" if subject == "welds" else "fasteners", page)
