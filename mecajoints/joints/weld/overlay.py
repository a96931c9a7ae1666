"""The weld metal in three dimensions, shaded by how hard each place works."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mecajoints.checks.findings import Verdict
from mecajoints.checks.welds.beads import Bead, WeldType
from mecajoints.checks.welds.path import Path
from mecajoints.drawing.meshes import Drawn, WorstPoint, loft
from mecajoints.geometry.seams import SeamForm, WeldSite
from mecajoints.joints.base.result import Result
from mecajoints.joints.weld import sections
from mecajoints.joints.weld.layout import Weld, WeldLayout
from mecajoints.joints.weld.prepare import field_of
from mecajoints.joints.weld.strength import WeldDetail
from mecajoints.vectors import Array, point

_STEPS = 12  # along a straight bead
_PROUD = 0.4  # mm by which a weld that lies within the parts shows above them


def shading(result: Result[WeldSite, WeldLayout]) -> list[tuple[Bead, Array]]:
    """Each bead with more points along it, and the utilisation at each under the weld's governing case."""
    assert result.layout
    detail: WeldDetail = result.detail
    beads = [b if b.type.is_patch else replace(b, path=b.path.divided(_STEPS)) for b in result.layout.beads]
    field = field_of(result.values, beads)
    ratios = np.zeros(len(field.points))
    for scale in detail.scales:
        chosen = sections.stations(field, beads, scale.covers)
        part = field.only(chosen)
        weights = scale.weights(part.widths)
        sizes = np.sqrt(part.squares(part.aimed(detail.case, weights), weights)[0])
        peak = scale.check.ratios[detail.case_number]
        ratios[chosen] = np.maximum(ratios[chosen], peak * sizes / max(sizes.max(), 1e-300))
    return [(b, ratios[field.strips == n].reshape(-1, len(b.path.frames)).max(0)) for n, b in enumerate(beads)]


def draw(result: Result[WeldSite, WeldLayout]) -> Iterator[Drawn]:
    layout = result.layout
    assert layout
    judged = result.detail is not None and result.verdict is not Verdict.UNCHECKED
    shaded = shading(result) if judged else []
    # A joint that fails elsewhere than in the weld metal must not show a green bead.
    if result.verdict is Verdict.FAIL and not any(ratios.max() > 1 for _, ratios in shaded):
        shaded = []
    if layout.beads[0].type.is_patch:
        for number, bead in enumerate(layout.beads):
            if bead.seam < len(layout.own):
                yield loft(_pad(layout.welds[bead.seam], bead), float(shaded[number][1].max()) if shaded else None)
    else:
        for number, weld in enumerate(layout.own):
            own = [(bead.path.points, ratios) for bead, ratios in shaded if bead.seam == number]
            for deposit in weld.deposits:
                path = deposit.divided(_STEPS)
                yield loft(
                    _sections(weld, path),
                    _nearest(path.points, own) if own else None,
                    not weld.seam.closed or bool(weld.runs),
                )
    if shaded:
        yield WorstPoint(point(result.detail.worst))


def _nearest(points: Array, shaded: list[tuple[Array, Array]]) -> Array:
    """Craters take the shade of the weld next to them."""
    places, ratios = (np.concatenate(column) for column in zip(*shaded, strict=True))
    gaps = np.linalg.norm(points[:, None] - places, axis=2)
    return np.where(gaps <= gaps.min(1, keepdims=True) + 1e-6, ratios, 0).max(1)


def _sections(weld: Weld, path: Path) -> Array:
    """(n, corners, 3) outlines of the cross-section."""
    root, first, second, outward = path.points, path.first_leg, path.second_leg, path.outward
    if weld.seam.form is not SeamForm.BUTT:
        size = weld.size if weld.type is WeldType.FILLET else max(min(weld.size / 2, 3.0), 1.5)
        leg = (size / np.cos(np.radians(np.clip(path.angles, 0, 130) / 2)))[:, None]
        return np.stack([root, root + leg * first, root + 1.08 * size * outward, root + leg * second], axis=1)
    half = max(0.6 * min(weld.size, 20.0), 1.5)
    cap = max(half / 4, _PROUD) * outward
    corners = [-half * outward, half * first, half / 2 * first + cap, 1.3 * cap, half / 2 * second + cap, half * second]
    return root[:, None] + np.stack(corners, axis=1)


def _pad(weld: Weld, bead: Bead) -> Array:
    """A plug up to the mouth of its hole, or a nugget through both sheets."""
    rim, normal = bead.path.points[:-1], bead.path.first_leg[0]
    first, second = (min(thickness, 50.0) for thickness in weld.seam.thicknesses)
    below = 0.0 if bead.type is WeldType.PLUG else min(second, 4 * first) + _PROUD
    return np.array([rim - below * normal, rim + (first + _PROUD) * normal])
