"""The note's table of parts."""

from collections.abc import Iterator, Sequence
from typing import Any

from mecajoints import units
from mecajoints.assembly.part_inputs import MATERIAL
from mecajoints.assembly.study import Study
from mecajoints.geometry.parts.part import PartRole
from mecajoints.language import localised, tr
from mecajoints.origins import Origin, Value
from mecajoints.report.as_text import some_names
from mecajoints.report.listing import ListedPart, parts_of, total_mass
from mecajoints.report.note.markup import Block, block, table, tag
from mecajoints.report.note.wording import sentence

_MARKS = {Origin.ASSUMED: "\xa0*", Origin.TYPED: "\xa0†"}
_MOST_NAMES = 2  # in one row


def parts_table(study: Study, system: units.System) -> Iterator[Block]:
    parts = parts_of(study)
    if not parts:
        return
    unit = units.MASS.shown(system)

    def mass(kilograms: float) -> str:
        return localised(f"{units.express(kilograms, units.MASS, unit):.3f}")

    counted = [part for part in parts if not part.is_ignored]
    rows: list[Sequence[object]] = []
    for like in _merged(counted):
        first = like[0]
        rows.append(
            (
                some_names([part.name for part in like], _MOST_NAMES),
                len(like),
                first.form.value.label if first.form else tr("not read"),
                _marked(first.role.value.label, first.role),
                _marked(MATERIAL.show(first.material.value), first.material)
                if first.material and not _is_bought(first)
                else "–",
                _marked(mass(first.mass.value), first.mass) if first.mass else "–",
                mass(total_mass(like)) if first.mass else "–",
            )
        )
    rows.append([tag("b", cell) for cell in (tr("Total"), len(counted), "", "", "", "", mass(total_mass(counted)))])
    header = (tr("Parts"), tr("Number"), tr("Form"), tr("Role"), tr("Material"))
    masses = (f"{title} [{unit}]" for title in (tr("Each"), tr("Mass")))
    legend = tr("* assumed, † typed; the rest comes from the model. Parts are checked at their joints only.")
    ignored: dict[object, list[str]] = {}
    for part in parts:
        if part.is_ignored:
            ignored.setdefault(part.role.note or part.role.origin.label, []).append(part.name)
    remarks = [tr("Ignored: {parts} ({reason})", parts=names, reason=reason) for reason, names in ignored.items()]
    said = {str(warning) for warning in study.warnings}
    remarks += [text for text in dict.fromkeys(w for p in counted for w in p.warnings) if str(text) not in said]
    yield block(
        tag("h2", tr("Parts")),
        table((*header, *masses), rows, (1, 5, 6), small=True),
        tag("p", legend, class_="quiet"),
        *(tag("p", sentence(remark)) for remark in remarks),
    )


def _is_bought(part: ListedPart) -> bool:
    """A motor whose mass is typed is made of nothing that matters."""
    return part.role.value is PartRole.MASS and part.values["mass"].origin is Origin.TYPED


def _marked(text: object, value: Value[Any]) -> str:
    return f"{text}{_MARKS.get(value.origin, '')}"


def _merged(parts: Sequence[ListedPart]) -> list[list[ListedPart]]:
    """Those that would have the same row, by role and then the heaviest first."""
    rows: dict[object, list[ListedPart]] = {}
    for part in parts:
        values = [(f"{v.value:.5g}" if key == "mass" else v.value, v.origin) for key, v in part.values.items()]
        rows.setdefault((*values, part.id if part.volume is None else f"{part.volume:.5g}"), []).append(part)
    return sorted(rows.values(), key=lambda like: (list(PartRole).index(like[0].role.value), -total_mass(like)))
