"""The plies of a group, from the measured stacks or from typed thicknesses."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mecajoints.checks.bolts.pattern import Pattern
from mecajoints.checks.bolts.plies import Distances, Ply
from mecajoints.errors import InputError
from mecajoints.geometry.holes.outline import Outline
from mecajoints.geometry.holes.site import HoleSite, Layer, Stack
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts.group import Drilling, is_picked
from mecajoints.language import tr
from mecajoints.standards.materials import Material
from mecajoints.vectors import Array


def lay_plies(
    values: Values, site: HoleSite | None, pattern: Pattern, materials: Sequence[Material], drilling: Drilling
) -> tuple[Ply, ...]:
    if site is None:
        return _typed_plies(values, pattern, materials, drilling)
    alike: dict[object, list[tuple[int, Layer, Ply]]] = {}
    for index, stack in enumerate(site.stacks):
        for place, layer in enumerate(stack.layers):
            ply = _ply(index, stack, place, pattern, materials, drilling)
            sizes = (
                round(size, 2)
                for size in (ply.thickness, ply.hole, ply.countersink, ply.slot_length, ply.slot_angle or 0)
            )
            likeness = layer.part, place, ply.side, ply.share, ply.tapped, ply.outer, *sizes, *np.round(stack.axis, 2)
            alike.setdefault(likeness, []).append((index, layer, ply))
    plies = [
        replace(rows[0][2], fasteners=np.array([row[0] for row in rows]), views=[row[1].outline for row in rows])
        for rows in alike.values()
    ]
    for side, key in enumerate(("thickness", "base_thickness")):
        own = [ply for ply in plies if ply.side == side and ply.share and not ply.tapped]
        if own:
            thinnest = min(ply.thickness for ply in own)
            typed = values.measured(key, thinnest)
            for ply in own:
                if values.is_typed(key) and ply.thickness == thinnest:
                    plies[plies.index(ply)] = replace(ply, thickness=typed)
        elif values.is_typed(key) and not any(ply.tapped and ply.side == side for ply in plies) and not drilling.tapped:
            # The side that is not modelled is outlined as the other.
            name = (tr("the first side"), tr("the second side"))[side]
            plies += [
                replace(ply, name=name, side=side, thickness=values[key], material=materials[side]) for ply in plies
            ]
    nearest = min(ply.least_edge for ply in plies), min(ply.least_pitch for ply in plies)
    for keys, distance in zip((("end_distance", "edge_distance"), ("pitch", "gauge")), nearest, strict=True):
        for key in keys:
            values.measured(key, distance if 0 < distance < 1e5 else None, tr("the least; each hole's own is used"))
    distances = "end_distance", "edge_distance", "pitch", "gauge", "width"
    fixed = Distances(*(values[key] if values.is_typed(key) else None for key in distances))
    if values["shear_planes"] < min(stack.shear_planes for stack in site.stacks):
        plies = [replace(ply, share=1.0 if ply.share else 0.0) for ply in plies]
    if not is_picked(values):
        fixed = replace(fixed, end=values["end_distance"], edge=values["edge_distance"])
        everyone, views = np.arange(len(pattern.points)), _open_views(pattern)
        plies = [replace(ply, fasteners=everyone, views=views) for ply in plies]
    plies = [replace(ply, fixed=fixed) for ply in plies if ply.name not in values.spared]
    return with_sections(plies, plies, slice(0, None)) if is_picked(values) and len(site.stacks) > 1 else tuple(plies)


def with_sections(own: Sequence[Ply], plies: Sequence[Ply], places: slice) -> tuple[Ply, ...]:
    """Each of `own` with all that `plies` have of its wall. `places` are its pattern's points in theirs."""

    def whole(ply: Ply) -> Ply | None:
        axes, centres = plies[0].pattern.axes, _centres(ply)
        axis = axes[places][ply.fasteners[0]]
        heights = centres @ axis
        alike = [
            other
            for other in plies
            if (other.name, other.side, other.tapped) == (ply.name, ply.side, False)
            and other.share
            and axes[other.fasteners[0]] @ axis > 0.999
            and np.abs(_centres(other) @ axis - heights[:, None]).min() < (ply.thickness + other.thickness) / 2 - 0.01
        ]
        if not alike or alike == [ply]:
            return None
        fasteners, rows = np.unique(np.concatenate([other.fasteners for other in alike]), return_index=True)
        views = [view for other in alike for view in other.views]
        return replace(
            alike[0],
            fasteners=fasteners,
            views=[views[row] for row in rows],
            share=max(other.share for other in alike),
            thickness=min(other.thickness for other in alike),
            hole=max(other.hole for other in alike),
            section=None,
        )

    return tuple(replace(ply, section=whole(ply)) if ply.share and not ply.tapped else ply for ply in own)


def _centres(ply: Ply) -> Array:
    return np.array([view.centre for view in ply.views if isinstance(view, Outline)])


def _ply(
    index: int, stack: Stack, place: int, pattern: Pattern, materials: Sequence[Material], drilling: Drilling
) -> Ply:
    layer, last = stack.layers[place], place == len(stack.layers) - 1
    tapped = last and (layer.tapped if drilling.tapped is None else drilling.tapped)
    hole = drilling.hole if drilling.hole_typed or layer.tapped else layer.diameter
    depth = layer.countersink.depth if layer.countersink else 0.0
    angle = None
    if layer.slot_direction is not None:
        x, y = pattern.frames[min(index, len(pattern.points) - 1), :2] @ layer.slot_direction
        angle = float(np.arctan2(y, x) % np.pi)
    return Ply(
        name=layer.part,
        pattern=pattern,
        fasteners=np.array([index]),
        side=layer.side,
        share=layer.share,
        thickness=drilling.engagement if tapped else layer.thickness,
        hole=drilling.thread if tapped else hole,
        material=materials[1 if tapped else layer.side],
        outer=not tapped and (place == 0 or last),
        tapped=tapped,
        countersink=drilling.countersink if place == 0 and not tapped and drilling.countersink is not None else depth,
        slot_length=layer.slot_length,
        slot_angle=angle,
    )


def _open_views(pattern: Pattern) -> list[Outline]:
    """The holes of a typed pattern, in a plate with no edges."""
    if not pattern.located:
        return []
    flat = (pattern.points - pattern.centre) @ pattern.frame[:2].T
    holes = np.c_[flat, flat, np.full(len(flat), pattern.hole / 2)]
    return [Outline(at, pattern.frame[:2], np.zeros((0, 2, 2)), holes, own) for own, at in enumerate(pattern.points)]


def _typed_plies(
    values: Values, pattern: Pattern, materials: Sequence[Material], drilling: Drilling
) -> tuple[Ply, ...]:
    planes = values["shear_planes"]
    if drilling.tapped and planes == 1:
        values.assumed("thickness", values.get("grip") or None, tr("as the grip"))
    thickness = values.get("thickness")
    if thickness is None:
        return ()
    end = values.assumed("end_distance", values.get("edge_distance"), tr("as the other distance"))
    edge = values.assumed("edge_distance", end, tr("as the other distance"))
    spans = np.ptp(pattern.points[:, :2], axis=0)
    span = float(spans[1] if is_picked(values) else spans.min())  # only a grid is known to run along x
    if (width := values.get("width")) is not None and not values.is_typed("edge_distance") and pattern.located:
        left = (width - span) / 2
        if left <= 0:
            raise InputError(tr("width: the holes do not fit in the plate"))
        edge = values.assumed("edge_distance", left if end is None else min(left, end), tr("from the width"))
    elif width is not None and pattern.located and 2 * edge + span > width + 0.01:
        raise InputError(tr("width: the holes and their edge distances do not fit in the plate"))
    first = Ply(
        name=tr("the first side"),
        pattern=pattern,
        fasteners=np.arange(len(pattern.points)),
        side=0,
        share=1.0,
        thickness=thickness,
        hole=drilling.hole,
        material=materials[0],
        views=_open_views(pattern),
        fixed=Distances(end, edge, width=width)
        if pattern.located
        else Distances(end, edge, values.get("pitch"), values.get("gauge"), width),
        bounded=end is not None,
        outer=True,
        countersink=drilling.countersink or 0.0,
        abreast=values.get("lines") or 1,
        lengthwise=is_picked(values),
    )
    second = replace(first, name=tr("the second side"), side=1, material=materials[1], countersink=0.0)
    if drilling.tapped:
        return first, replace(second, thickness=drilling.engagement, hole=drilling.thread, outer=False, tapped=True)
    base = thickness
    if values.is_typed("grip") and planes == 1:  # what the grip leaves of it, if that is less
        base = min(base, values["grip"] - thickness)
    base = values.assumed("base_thickness", base if base > 0 else thickness, tr("as the other part"))
    # The outer parts of a sandwich bear one shear plane's force, and the inner ones two.
    inner = min(2 / planes, 1.0)
    share = 1 / planes if planes == 2 and values.is_typed("base_thickness") else inner
    return replace(first, share=share), replace(second, thickness=base, share=inner, outer=planes % 2 == 1)
