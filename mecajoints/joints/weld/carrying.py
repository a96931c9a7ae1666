"""From the welds as they are drawn to the beads that carry load."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mecajoints.checks.formula import given
from mecajoints.checks.welds import detailing
from mecajoints.checks.welds.beads import Bead, WeldType
from mecajoints.checks.welds.path import Path
from mecajoints.errors import NotCheckable
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld.inputs import BUTTS, DRAWN_ONLY
from mecajoints.joints.weld.layout import Remarks, Weld
from mecajoints.joints.weld.sizing import cramped, gap_loss
from mecajoints.language import tr
from mecajoints.vectors import Array

_ANGLE_SLACK = 0.5  # degrees
_CORNERS = 0.1  # share of a group's length that may be out of range where it turns a corner
_JOINED = 3.0  # mm between two ends that are not free; a root gap sets them apart


def beads_of(
    specified: Sequence[Values], welds: Sequence[Weld], remarks: Remarks
) -> tuple[list[Bead], tuple[float, float] | None]:
    """The beads, and the effective length and throat of the fillet that is nearest its least length.

    Each weld is `specified` by the values of its joint. The remarks are for the first of those.
    """
    values = specified[0]
    if values["type"] in DRAWN_ONLY:
        return [Bead(path, w.type, w.size, n) for n, w in enumerate(welds) for path in w.deposits], None
    left_out = [*cramped(welds), *(weld for weld in welds if weld.size <= 0)]
    pairs = zip(specified, welds, strict=True)
    gaping = [
        w for own, w in pairs if w.type is WeldType.FILLET and 0 < w.size <= gap_loss(w) and not own.get("deep_throat")
    ]
    if any(weld not in (*left_out, *gaping) for weld in welds):
        left_out = list(dict.fromkeys((*left_out, *gaping)))
    if left_out:
        numbers = sorted(welds.index(weld) + 1 for weld in left_out)
        remarks.warnings.append(tr("Seams with no room for a weld are left out: {numbers}", numbers=numbers))
    carrying = {number: weld for number, weld in enumerate(welds) if weld not in left_out}
    if not carrying:
        raise NotCheckable(tr("the two parts have no section in common for a weld to join"))
    _remark_on_throats(
        values, [w for n, w in carrying.items() if w.type is WeldType.FILLET and specified[n] is values], remarks
    )
    beads = [bead for number, weld in carrying.items() for bead in _beads(specified[number], weld, number)]
    if not beads:
        # It is still laid out, since its ends may run on into another joint's seams.
        remarks.reasons.append(tr("nothing is left of the weld once its craters are taken off"))
        return [section_bead(weld, weld.path, weld.size, number) for number, weld in carrying.items()], None
    beads = _within_angles(beads, not any(any(weld.seam.free_ends) for weld in welds), remarks)
    return _long_enough(beads, welds, remarks)


def section_bead(weld: Weld, path: Path, depth: float, number: int) -> Bead:
    """A bead that goes into the first part's wall. Twins keep that wall centred between them."""
    whole = path is weld.path
    return Bead(
        path,
        weld.type,
        depth,
        number,
        closed=weld.seam.closed and whole,
        corners=(not weld.seam.free_ends[0], not weld.seam.free_ends[1])
        if whole and not weld.seam.closed
        else (False, False),
        inset=(weld.spacing - weld.wall) / 2 if weld.twin is not None and weld.wall else 0.0,
    )


def _beads(values: Values, weld: Weld, number: int) -> Iterator[Bead]:
    throat = _effective_throat(values, weld) if weld.type is WeldType.FILLET else weld.size
    crater = weld.size if values["craters"] else 0.0
    free = (True, True) if weld.stretches else (False, False) if weld.seam.closed else weld.seam.free_ends
    for start, end in weld.stretches or ((0.0, weld.path.length),):
        start, end = start + crater * free[0], end - crater * free[1]
        if end - start < 1e-3:
            continue
        bead = section_bead(weld, weld.path.between(start, end), throat, number)
        if not weld.seam.closed:
            bead = replace(bead, corners=(not free[0], not free[1]))
        yield bead
        if weld.twin is None and values["type"] in BUTTS and values["both_sides"]:
            yield replace(bead, inset=(weld.wall or values["thickness"]) - throat)


def _effective_throat(values: Values, weld: Weld) -> float:
    throat = (values.get("deep_throat") or weld.size) - gap_loss(weld)
    if throat <= 0:
        raise NotCheckable(tr("a root gap of {gap} mm leaves no throat", gap=weld.seam.gap))
    return throat


def _remark_on_throats(values: Values, fillets: Sequence[Weld], remarks: Remarks) -> None:
    if values.is_typed("deep_throat"):
        remarks.assumptions.append(tr("Trials show that the deep penetration is always reached (EN 1993-1-8, 4.5.2)"))
    widest = max(fillets, key=gap_loss, default=None)
    if widest and (loss := round(gap_loss(widest), 2)):
        left = round(_effective_throat(values, widest), 2)
        remarks.warnings.append(
            tr("The root gap costs {loss} mm of throat, which leaves {throat} mm", loss=loss, throat=left)
        )


def _long_enough(
    beads: list[Bead], welds: Sequence[Weld], remarks: Remarks
) -> tuple[list[Bead], tuple[float, float] | None]:
    """A run that is too short may carry nothing. Where all are, they are kept, and the rule fails."""
    runs = _continuous(beads)
    sizes = []
    for run in runs:
        throats = [welds[bead.seam].size for bead in run if bead.type is WeldType.FILLET]
        length = float(f"{sum(bead.path.length for bead in run):.7g}")
        sizes.append((length, max(throats)) if throats else None)
    margins = [size[0] / float(detailing.least_length(given("a", size[1]))) if size else np.inf for size in sizes]
    kept = [number for number, margin in enumerate(margins) if margin >= 1] or list(range(len(runs)))
    if len(kept) < len(runs):
        remarks.warnings.append(
            tr(
                "Runs shorter than 30 mm or 6 throats are left out (EN 1993-1-8, 4.5.1): {count}",
                count=len(runs) - len(kept),
            )
        )
    carrying = {bead for number in kept for bead in runs[number]}
    return [bead for bead in beads if bead in carrying], sizes[min(kept, key=margins.__getitem__)]


def _continuous(beads: Sequence[Bead]) -> list[list[Bead]]:
    runs = [[bead] for bead in beads if not any(bead.corners)]
    left = [bead for bead in beads if any(bead.corners)]
    ends = {bead: bead.path.points[[0, -1]][list(bead.corners)] for bead in left}
    while left:
        run = [left.pop(0)]
        for bead in run:  # grows as it is gone through
            met = [other for other in left if np.linalg.norm(ends[bead][:, None] - ends[other], axis=2).min() < _JOINED]
            run += met
            left = [other for other in left if other not in met]
        runs.append(run)
    return runs


def _within_angles(beads: list[Bead], all_round: bool, remarks: Remarks) -> list[Bead]:
    """Round a tube or a corner, the stretches out of range are left out. Elsewhere they leave the weld unchecked."""
    low, high = detailing.ANGLES[0] - _ANGLE_SLACK, detailing.ANGLES[1] + _ANGLE_SLACK
    fillets = [bead for bead in beads if bead.type is WeldType.FILLET]
    whole = sum(bead.path.length for bead in beads)

    def share(chosen: dict[Bead, Array]) -> float:
        return sum(np.diff(bead.path.distances) @ (mask[1:] | mask[:-1]) for bead, mask in chosen.items()) / whole

    if not any(bead.path.angles.min() < low or bead.path.angles.max() > high for bead in fillets):
        return beads
    if share({bead: bead.path.angles < low for bead in fillets}) > _CORNERS:
        remarks.warnings.append(
            tr("In a corner under 60° a fillet counts as a partial butt: prove its throat (EN 1993-1-8, 4.3.2.1)")
        )
    unsound = {b: (b.path.angles < detailing.NARROWEST - _ANGLE_SLACK) | (b.path.angles > high) for b in fillets}
    lost = share(unsound)
    if lost > _CORNERS and not all_round:
        angles = np.concatenate([bead.path.angles[mask] for bead, mask in unsound.items()])
        remarks.provisos.append(
            tr(
                "the faces meet at {angle}°, outside the range of a fillet (EN 1993-1-8, 4.3.2.1): use a butt weld",
                angle=round(float(angles[np.abs(angles - 90).argmax()])),
            )
        )
        return beads
    if lost:
        notes = remarks.warnings if lost > _CORNERS else remarks.assumptions
        notes.append(tr("Where the faces meet at under 30° or over 120°, the fillet is left out"))
    kept: list[Bead] = []
    for bead in beads:
        if bead in unsound and unsound[bead].any():
            bounds = np.flatnonzero(np.diff(np.concatenate([[0], ~unsound[bead], [0]]))).reshape(-1, 2)
            kept += [_stretch_of(bead, start, stop) for start, stop in bounds.tolist() if stop - start > 1]
        else:
            kept.append(bead)
    if not kept:
        remarks.provisos.append(tr("the faces nowhere meet within the range of a fillet: use a butt weld"))
    return kept or beads


def _stretch_of(bead: Bead, start: int, stop: int) -> Bead:
    """Between two of its points. Where it is cut short, nothing carries on from it."""
    before, after = (bead.closed or corner for corner in bead.corners)
    corners = before and start == 0, after and stop == len(bead.path.frames)
    return replace(bead, path=Path(bead.path.frames[start:stop]), closed=False, corners=corners)
