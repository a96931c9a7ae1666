"""Laying a weld out: from what is measured and typed to the beads that carry load and the symbols that say so."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from mecajoints.checks.welds.beads import Bead, WeldType, strip_of
from mecajoints.checks.welds.conventional import conventional
from mecajoints.checks.welds.field import Field
from mecajoints.checks.welds.path import square_to
from mecajoints.checks.welds.quality import POSITIONS, welding_position
from mecajoints.errors import InputError
from mecajoints.geometry.seams import SeamForm, WeldSite
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld import patches, symbol
from mecajoints.joints.weld.carrying import beads_of
from mecajoints.joints.weld.inputs import ALONG_SEAMS, BUTTS, DRAWN_ONLY, IN_HOLES
from mecajoints.joints.weld.layout import Remarks, Weld, WeldLayout
from mecajoints.joints.weld.method import settle_method
from mecajoints.joints.weld.overrides import welds_on
from mecajoints.joints.weld.runs import in_runs
from mecajoints.joints.weld.sizing import sized, suggest_type
from mecajoints.joints.weld.typed import typed_seams
from mecajoints.joints.weld.wall import offer_wall
from mecajoints.language import tr
from mecajoints.symbols.symbol import Size
from mecajoints.vectors import Array, point, unit


def lay_out(values: Values, site: WeldSite | None) -> WeldLayout:
    if site and (values.is_typed("shape") or values.is_typed("seams")):
        raise InputError(tr("this weld has picks, so its shape or seams cannot be typed as well"))
    if site and site.seams:
        suggest_type(values, site.seams)
    remarks, shortest = Remarks(), None
    if values["type"] in IN_HOLES:
        welds, beads = patches.in_holes(values, site)
    elif values["type"] in ("spot", "seam"):
        welds, beads = patches.between_sheets(values, site)
    else:
        seams = site.seams if site else typed_seams(values)
        welds = in_runs(values, sized(values, welds_on(values, seams, site is not None, remarks), remarks))
        beads, shortest = beads_of([values] * len(welds), welds, remarks)
        offer_wall(values, welds)
    settle_method(values, welds, site is not None, remarks)
    field = field_of(values, beads)
    _suggest_position(values, welds)
    callouts = cache(lambda: symbol.callouts(values, [as_drawn(values, weld) for weld in welds]))
    # Only typed inputs can contradict one another, so a search need not lay its symbols out.
    if any(map(values.is_typed, values.declared)) or not site:
        callouts()
    else:
        symbol.sides_of(values, [as_drawn(values, weld) for weld in welds if weld.type is not WeldType.FILLET])
    return WeldLayout(
        centre=point(field.group.centroid),
        axis=point(axis_of(welds)),
        welds=tuple(welds),
        beads=tuple(beads),
        field=field,
        shortest_run=shortest,
        remarks=remarks,
        callouts=callouts,
    )


def field_of(values: Values, beads: Sequence[Bead]) -> Field:
    strips = [strip_of(bead) for bead in beads]
    by_convention = values["type"] in ALONG_SEAMS and values["sharing"] == "conventional"
    return conventional(strips) if by_convention else Field.elastic(strips)


def axis_of(welds: Sequence[Weld]) -> Array:
    """The way in which the first part would come off: square to the second part's face, or to a butt's section."""
    pulls, steps = [], []
    for weld in welds:
        path = weld.path
        if weld.type in (WeldType.SPOT, WeldType.SEAM):
            return path.outward[0]
        flush = weld.seam.form is SeamForm.BUTT
        pulls.append((path.first_leg if flush else square_to(path.first_leg, path.second_leg))[1:])
        steps.append(np.diff(path.distances))
    mean = np.average(np.concatenate(pulls), axis=0, weights=np.concatenate(steps))
    if np.linalg.norm(mean) > 0.1:
        return unit(mean)
    # A ring round a shaft, or the two ends of a lap: the directions cancel, and any shaft lies along the second legs.
    return welds[0].path.second_leg[0] if welds[0].seam.closed and np.ptp(pulls[0], axis=0).max() > 1 else pulls[0][0]


def _suggest_position(values: Values, welds: Sequence[Weld]) -> None:
    if not any(values["up"]):
        raise InputError(tr("up: a direction cannot be zero"))
    up, found = unit(values["up"]), []
    for weld in welds:
        path = weld.path
        if weld.type is WeldType.PLUG:  # filled from the hole's mouth
            path = replace(path, frames=path.frames[:, [0, 1, 2, 3, 2]])
        found.append(welding_position(path, up, fillet=weld.seam.form is SeamForm.FILLET and not weld.type.is_patch))
    values.assumed("position", max(found, key=POSITIONS.index), tr("the hardest seam, welded as the model stands"))


def as_drawn(values: Values, weld: Weld) -> symbol.Weld:
    name = values["type"]
    if name not in ALONG_SEAMS:
        name = ("slot" if weld.seam.form is SeamForm.SLOT else "plug") if name in IN_HOLES else name
    else:
        name = "butt" if weld.type is WeldType.PARTIAL_BUTT else weld.type.value
    seam, length = weld.seam, weld.path.length
    shortened = length < 0.998 * seam.length and not weld.runs
    if length > 1.002 * seam.length:
        seam = replace(seam, length=length)
    butt = values["type"] in BUTTS
    return symbol.Weld(
        seam,
        name,
        _sizes(values, weld, name),
        length=round(length, 1) if shortened or name == "seam" else None,
        runs=weld.runs,
        staggered=bool(weld.stretches) and weld.twin is not None and values["pattern"] == "staggered",
        both_sides=butt and weld.twin is None and values["both_sides"],
        fillet=Size("a", values["cover_throat"]) if butt and values.is_typed("cover_throat") else None,
    )


def _sizes(values: Values, weld: Weld, name: str) -> tuple[Size, ...]:
    if weld.type is WeldType.BUTT or name == "flanged" or (name in DRAWN_ONLY and not values.is_typed("size")):
        return ()
    if name != "fillet":
        return (Size({"plug": "d", "spot": "d", "stud": "d", "slot": "c", "seam": "c"}.get(name, "s"), weld.size),)
    if values.is_typed("deep_throat"):
        return Size("s", values["deep_throat"]), Size("a", round(weld.size, 2))
    own = any(row["throat"] == weld.size for row in values.get("seam_throats") or ())
    return (Size("z", values["leg"]) if values.is_typed("leg") and not own else Size("a", weld.size),)
