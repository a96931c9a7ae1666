"""A weld's rows in the schedule: one for each type and size."""

import math
from collections.abc import Iterator

from mecajoints.checks.welds.beads import WeldType
from mecajoints.geometry.seams import WeldSite
from mecajoints.joints.base.kind import ScheduleRow
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld import symbol
from mecajoints.joints.weld.inputs import DRAWN_ONLY
from mecajoints.joints.weld.layout import Weld, WeldLayout, known
from mecajoints.joints.weld.prepare import as_drawn
from mecajoints.language import Text, tr
from mecajoints.standards import materials
from mecajoints.standards.tables import table

_GROOVE = math.tan(math.radians(30))  # the area of a 60° V over its depth squared


def rows(result: Result[WeldSite, WeldLayout]) -> Iterator[ScheduleRow]:
    values, layout = result.values, result.layout
    assert layout
    like: dict[tuple[Text, str], list[Weld]] = {}
    for weld in layout.own:
        drawn = as_drawn(values, weld)
        counted, gap = weld.runs.texts if weld.runs else ("", "")
        words = (*drawn.sizes, drawn.fillet, counted, "Z" if drawn.staggered else "", gap)
        size = " ".join(str(word) for word in words if word)
        like.setdefault((symbol.title(values, drawn), size), []).append(weld)
    stated = {figure.key: figure.term for figure in result.figures if isinstance(figure.term, str)}
    for (title, size), welds in like.items():
        mass = sum(_volume(values, layout, weld) for weld in welds) * _density(values)
        length = sum(path.length for weld in welds for path in weld.deposits)
        yield ScheduleRow(
            "welds",
            {
                tr("Type"): title,
                tr("Size"): size,
                tr("Length (mm)"): "" if welds[0].type in (WeldType.PLUG, WeldType.SPOT) else round(length, 1),
                **symbol.schedule_cells(values),
                tr("Quality class"): stated.get("quality_class", ""),
                tr("Welder's grade"): stated.get("welder_grade", ""),
                tr("Extent of inspection"): stated.get("inspection", ""),
                tr("Deposited mass (g)"): "" if values["type"] in DRAWN_ONLY else round(1000 * mass, 1),
            },
        )


def _volume(values: Values, layout: WeldLayout, weld: Weld) -> float:
    """Of the nominal section, with no excess metal."""
    if weld.type is WeldType.PLUG:
        rim = sum(each.path.length for each in layout.welds)
        return layout.field.group.weight * weld.path.length / rim * (known(weld.seam.thicknesses[0]) or 0.0)
    if weld.type.is_patch:
        return 0.0
    drawn = as_drawn(values, weld)
    if weld.type is WeldType.FILLET:
        area = weld.size**2 * math.tan(math.radians(min(float(weld.path.angles.mean()), 150) / 2))
    elif weld.type is WeldType.FLARE:
        grooves = 2 if weld.seam.form.value == "flare-v" else 1
        area = max(grooves * (1 - math.pi / 4) * weld.seam.corner_radius**2, weld.size**2)
    else:
        area = _GROOVE * weld.size**2 + weld.seam.gap * weld.size + (drawn.fillet.value**2 if drawn.fillet else 0)
    return area * (2 if drawn.both_sides else 1) * sum(path.length for path in weld.deposits)


def metal_property(values: Values, name: str) -> float:
    """Of the attached part's family of metals, whether or not the method covers it."""
    families, material = table("materials")["families"], values.get("material") or "structural steel"
    return families[material if material in families else materials.family_of(material)][name]


def _density(values: Values) -> float:
    return metal_property(values, "density") * 1e-9
