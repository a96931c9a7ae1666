"""Offering what was measured of the seams, and making each typed value act in its place."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mecajoints.checks.welds.path import Path, square_to
from mecajoints.geometry.seams import Arrangement, Seam, SeamForm
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld.layout import Remarks, Weld, known, path_of
from mecajoints.language import tr
from mecajoints.origins import Origin
from mecajoints.vectors import Array, cross, distance_to_segments, unit

THICKNESSES = ("thickness", "other_thickness")
_SAME_LENGTH = 1e-4  # relative
_PROBES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])  # where along a seam its twin is looked for


def offer(values: Values, key: str, value: object, measured: bool) -> None:
    if measured:
        values.measured(key, value)
    else:
        values.offer(key, value, Origin.ASSUMED, tr("from what is typed"))


def with_thicknesses(values: Values, seams: Sequence[Seam]) -> list[Seam]:
    for side, key in enumerate(THICKNESSES):
        values.measured(key, known(min(seam.thicknesses[side] for seam in seams)))
    if values.get("other_thickness") is None and all(seam.form is SeamForm.BUTT for seam in seams):
        values.assumed("other_thickness", values.get("thickness"), tr("as the other part"))

    def settled(seam: Seam, side: int) -> float:
        key, own = THICKNESSES[side], known(seam.thicknesses[side])
        return (values.get(key) if values.is_typed(key) or own is None else float(f"{own:.7g}")) or np.inf

    return [replace(seam, thicknesses=(settled(seam, 0), settled(seam, 1))) for seam in seams]


def welds_on(values: Values, found: Sequence[Seam], measured: bool, remarks: Remarks) -> list[Weld]:
    """One unsized weld on each seam."""
    offer(values, "gap", max(seam.gap for seam in found), measured)
    offer(values, "arrangement", max(found, key=lambda seam: seam.length).arrangement.value, measured)
    offer(values, "length", sum(seam.length for seam in found), measured)
    values.measured("corner_radius", min((seam.corner_radius for seam in found if seam.corner_radius), default=None))
    seams = [_retyped(values, old, new) for old, new in zip(found, with_thicknesses(values, found), strict=True)]
    welds = [Weld(seam=seam, path=path_of(seam)) for seam in seams]
    welds = paired(welds, [seam.thicknesses[0] for seam in (found if measured else seams)])
    return _at_length(values, _at_angle(values, welds, measured), measured, remarks)


def _retyped(values: Values, old: Seam, seam: Seam) -> Seam:
    room = seam.leg_room
    if seam.arrangement is Arrangement.LAP and values.is_typed("thickness"):
        room = (seam.thicknesses[0], room[1])  # the fillet climbs the lap's edge
    return replace(
        seam,
        leg_room=room,
        gap=values["gap"] if values.is_typed("gap") else old.gap,
        corner_radius=values["corner_radius"] if values.is_typed("corner_radius") else old.corner_radius,
        arrangement=Arrangement(values["arrangement"]) if values.is_typed("arrangement") else old.arrangement,
    )


def paired(welds: list[Weld], walls: Sequence[float]) -> list[Weld]:
    """Seams on the two faces of one wall share its metal, and their runs may be staggered."""
    if len(welds) < 2:
        return welds
    owners = np.concatenate([np.full(len(weld.path.frames) - 1, number) for number, weld in enumerate(welds)])
    starts, ends = (np.concatenate([weld.path.points[part] for weld in welds]) for part in (np.s_[:-1], np.s_[1:]))
    facing = np.concatenate([weld.path.off_first[1:] for weld in welds])

    def with_twin(number: int, weld: Weld, wall: float) -> Weld:
        probes = weld.path.at(_PROBES * weld.path.length)
        inward = -probes.off_first
        probe, step = ((inward @ facing.T > 0.9) & (owners != number)).nonzero()
        depths = ((starts[step] - probes.points[probe]) * inward[probe]).sum(1)
        within = (depths > -1e-6) & (depths < 1.5 * wall + 0.5)
        if not within.any():
            return weld
        probe, step, depths = probe[within], step[within], depths[within]
        gaps = distance_to_segments(probes.points[probe], starts[step], ends[step])
        gaps[gaps > 2.05 * depths + 0.5] = np.inf  # the far root of a leaning wall is set off along it
        best = gaps.argmin()
        return replace(weld, twin=int(owners[step[best]]), spacing=float(depths[best])) if gaps[best] < np.inf else weld

    return [
        with_twin(number, weld, wall) if weld.stands else weld
        for number, (weld, wall) in enumerate(zip(welds, walls, strict=True))
    ]


def _at_angle(values: Values, welds: list[Weld], measured: bool) -> list[Weld]:
    corners = [weld for weld in welds if weld.seam.form is SeamForm.FILLET]
    if not corners:
        return welds
    tightest = min(corners, key=lambda weld: round(float(weld.path.angles.min()), 3)).path
    place = int(np.round(tightest.angles, 3).argmin())
    offer(values, "angle", round(float(tightest.angles[place]), 3), measured)
    if not (values.is_typed("angle") and values.applies("angle")):
        return welds
    axis = unit(cross(tightest.second_leg[place], tightest.first_leg[place]))
    turn = np.radians(values["angle"] - tightest.angles[place])

    def leaned(path: Path) -> Path:
        along = np.outer(path.first_leg @ axis, axis)
        turned = along + np.cos(turn) * (path.first_leg - along) + np.sin(turn) * cross(axis, path.first_leg)
        first = square_to(turned, path.tangents)
        return Path.of(path.points, path.tangents, (first, path.second_leg), unit(first + path.second_leg))

    return [replace(weld, path=leaned(weld.path)) if weld in corners else weld for weld in welds]


def _at_length(values: Values, welds: list[Weld], measured: bool, remarks: Remarks) -> list[Weld]:
    whole = sum(weld.seam.length for weld in welds)
    ratio = values["length"] / whole
    if abs(ratio - 1) < _SAME_LENGTH:
        return welds
    if ratio > 1 and not measured:
        remarks.warnings.append(tr("The typed length is more than the {length} mm of the seams", length=whole))
    if all(all(weld.seam.free_ends) for weld in welds):
        remarks.assumptions.append(tr("Each seam is brought to the typed length about its own middle"))
        margin = (1 - ratio) / 2
        paths = [weld.path.between(margin * weld.path.length, (1 - margin) * weld.path.length) for weld in welds]
    else:
        remarks.assumptions.append(tr("The outline of the seams is scaled to the typed length"))
        middle = _middle([weld.path for weld in welds])
        paths = [weld.path.through(middle + ratio * (weld.path.points - middle)) for weld in welds]
        welds = [replace(weld, spacing=ratio * weld.spacing) for weld in welds]
    return [replace(weld, path=path) for weld, path in zip(welds, paths, strict=True)]


def _middle(paths: Sequence[Path]) -> Array:
    moments = sum(np.diff(path.distances) @ (path.points[1:] + path.points[:-1]) / 2 for path in paths)
    return np.asarray(moments) / sum(path.length for path in paths)
