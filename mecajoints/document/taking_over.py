"""Making loads and supports from the FEM workbench's constraints, and load cases from a spreadsheet."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from mecajoints import host, units
from mecajoints.assembly.loading import LOAD, SUPPORT
from mecajoints.document import fem, objects, results, storage
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Model
from mecajoints.language import Text, tr


def take_over_fem(
    document: host.Document, analysis: host.DocumentObject | None = None
) -> tuple[list[host.DocumentObject], list[Text]]:
    """One undo step; what was taken over before is left alone. Also returns a line for each thing left out.

    A document is held in one way only, so the analyses that are held otherwise than `analysis` are left out.
    """
    analyses = fem.analyses_of(document)
    if not any(fem.is_load(obj) or fem.is_fixed(obj) for one in analyses for obj in one.constraints):
        raise InputError(tr("the document has no FEM force, pressure or fixed constraint"))
    known = {storage.asked_name_of(obj) or obj.Label for obj in storage.applied_of(document)}
    held = _way_of_holding(analyses, analysis, known)
    model, made, lines = results.model_of(document), list[host.DocumentObject](), list[Text]()
    with objects.transaction(document, tr("Take over FEM constraints")):
        for one in analyses:
            if one.holding and held is not None and one.holding != held.holding:
                lines.append(tr("{name} is left out: it is not held as {other} is", name=one.name, other=held.name))
                continue
            for constraint in one.constraints if one is held else ():
                if fem.is_fixed(constraint) and _name(constraint) not in known:
                    with located(constraint.Label):
                        picks = fem.place_of(model, constraint).picks
                    made.append(objects.create(document, SUPPORT, _name(constraint), picks, {}))
            made += _take_loads(document, model, one, known, lines)
            lines += filter(None, map(fem.left_out, one.constraints))
    return made, lines


def _name(constraint: host.DocumentObject, moment: str = "") -> str:
    return f"{constraint.Label} (FEM{moment})"


def _way_of_holding(
    analyses: Sequence[fem.Analysis], asked: host.DocumentObject | None, known: set[str]
) -> fem.Analysis | None:
    held = [one for one in analyses if one.holding]
    taken = next((one for one in held if any(fem.is_fixed(c) and _name(c) in known for c in one.constraints)), None)
    chosen = next((one for one in held if asked is not None and one.obj is asked), None)
    if taken and chosen and taken.holding != chosen.holding:
        raise InputError(
            tr(
                "the supports of {other} are taken over already: delete them to take {name}",
                other=taken.name,
                name=chosen.name,
            )
        )
    usable = (one for one in held if any(map(fem.is_fixed, one.constraints)))
    return taken or chosen or next(usable, None) or next(iter(held), None)


def _take_loads(
    document: host.Document, model: Model, analysis: fem.Analysis, known: set[str], lines: list[Text]
) -> list[host.DocumentObject]:
    loads, made = list(filter(fem.is_load, analysis.constraints)), []
    moments = fem.peaks(loads)
    for time, factors in moments.items():
        moment = f", t = {time:g}" if len(moments) > 1 else ""
        for constraint, factor in zip(loads, factors, strict=True):
            if factor and (name := _name(constraint, moment)) not in known:
                with located(constraint.Label):
                    place = fem.place_of(model, constraint)
                    typed = fem.load_of(constraint, place, factor) | {"case": analysis.name + moment}
                made.append(objects.create(document, LOAD, name, place.picks, typed))
    lines += [
        tr("{name} is left out: its amplitude is zero throughout", name=constraint.Label)
        for index, constraint in enumerate(loads)
        if not any(factors[index] for factors in moments.values())
    ]
    return made


def sheet_rows(sheet: host.DocumentObject) -> list[list[str]]:
    """The values of a spreadsheet's cells as a load table's text, each row in its place."""
    rows: list[list[str]] = []
    # Only the newer versions can list their used cells.
    for cell in ElementTree.fromstring(sheet.cells.Content).iter("Cell"):
        address = cell.attrib["address"]
        match = re.fullmatch(r"([A-Z]+)(\d+)", address)
        if match is None or not cell.get("content"):
            continue
        row, column = int(match[2]) - 1, sum((ord(c) - 64) * 26**i for i, c in enumerate(match[1][::-1])) - 1
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = _cell_text(sheet, address, cell.attrib["content"])
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _cell_text(sheet: host.DocumentObject, address: str, content: str) -> str:
    try:
        value = sheet.get(address)
    except ValueError:  # not computed; the reader will name the cell
        return content
    if isinstance(value, host.App.Units.Quantity):
        for dimension in (units.PLAIN, units.LENGTH, units.FORCE, units.MOMENT, units.POWER, units.SPEED):
            try:
                return f"{units.read(value, dimension):.12g} {dimension.unit}".strip()
            except InputError:
                continue
    return str(value)
