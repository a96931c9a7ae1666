"""From picked edges and faces to the seams that they mean."""

from collections.abc import Sequence

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.describe import Bead
from mecajoints.geometry.seams.group import Choice, site_of
from mecajoints.geometry.seams.junction import Junction, junction
from mecajoints.geometry.seams.pieces import NEAR, SUNK, WIDEST_GAP
from mecajoints.geometry.seams.rows import dot, norm, unit
from mecajoints.geometry.seams.seam import Arrangement, SeamForm, WeldSite
from mecajoints.geometry.seams.skin import Skin
from mecajoints.geometry.surfaces import Form
from mecajoints.language import tr
from mecajoints.vectors import Array, distance_to_segments

THICKEST_SHEET = 4.0  # mm; its top face or edge stands for its lap


def measure_weld(model: Model, picks: Sequence[Pick]) -> WeldSite:
    """Picks on several parts that meet mean the seams among those parts only."""
    if not picks:
        raise PickError(tr("pick the edges or faces to be welded"))
    for pick in picks:
        if pick.element == "Vertex":
            raise PickError(tr("a weld is picked by an edge or a face, not by a vertex"))
    picked = list(dict.fromkeys(pick.part for pick in picks))
    found = [
        choose(pick, [p for p in model.near(pick.part.box, NEAR) if p in picked and p is not pick.part])
        for pick in picks
    ]
    if not all(found):
        found = [choose(pick, _neighbours(model, pick)) or choose(pick, [pick.part]) for pick in picks]
    for pick, choices in zip(picks, found, strict=True):
        if not choices:
            raise _refusal(model, pick)
    return site_of([choice for choices in found for choice in choices])


def _extent(pick: Pick) -> Array:
    """Points whose box holds the element, in model axes."""
    body = pick.part.body
    faces = [pick.index] if pick.element == "Face" else body.edge_faces[pick.index]
    # The root may lie some way from a picked edge, on either of its faces.
    boxes = body.study(Skin).boxes[faces]
    corners = np.array(
        [[boxes[:, i, 0], boxes[:, j, 1], boxes[:, k, 2]] for i in (0, 1) for j in (0, 1) for k in (0, 1)]
    )
    return pick.part.placed(corners.transpose(0, 2, 1).reshape(-1, 3))


def _neighbours(model: Model, pick: Pick) -> list[Part]:
    near = model.near(_extent(pick), NEAR)
    if pick.element == "Edge":
        near = [part for part in model.near(pick.part.polyline(pick.index), 60) if part in near]
    return [part for part in near if part is not pick.part]


def choose(pick: Pick, others: Sequence[Part]) -> list[Choice]:
    return choose_in(pick, [junction(pick.part, other) for other in others])


def choose_in(pick: Pick, junctions: Sequence[Junction]) -> list[Choice]:
    """The beads of the first reading of the pick that has any, each with those that carry on from it."""
    for reading in range(4):
        chosen = [(found, bead) for found in junctions for bead in meant(pick, found, reading)]
        if chosen:
            return chosen
    return []


def meant(pick: Pick, found: Junction, reading: int) -> list[Bead]:
    """Reading 0 is the edge itself or the face's outline; the others are what else the element may stand for."""
    if pick.element == "Face":
        beads = _by_face(pick, found, reading)
    else:
        beads = (
            _by_edge(pick, found, found.open_beads) if reading == 0 else _beside(pick, found) if reading == 1 else []
        )
    chains = {bead.chain for bead in beads}
    return [bead for bead in found.open_beads if bead.chain in chains]


def _keys(pick: Pick, found: Junction, numbers: Sequence[int]) -> set[tuple[int, int]]:
    return {(side, number) for side, part in enumerate(found.parts) if part is pick.part for number in numbers}


def _by_edge(pick: Pick, found: Junction, beads: Sequence[Bead]) -> list[Bead]:
    keys = _keys(pick, found, [pick.index])
    return [bead for bead in beads if keys & bead.edges]


def _by_face(pick: Pick, found: Junction, reading: int) -> list[Bead]:
    """Its outline; else the seams that stand on it; else those in its holes; else the lap under a sheet."""
    face = _keys(pick, found, [pick.index])
    body = pick.part.body
    outline, corner = _keys(pick, found, body.face_edges[pick.index]), _keys(pick, found, [-1 - pick.index])
    if reading == 0 and (flares := [bead for bead in found.open_beads if corner & bead.edges]):
        return flares
    if reading == 3:
        around = _keys(pick, found, [f for edge in body.face_edges[pick.index] for f in body.edge_faces[edge]])
        laps = [bead for bead in found.open_beads if around & bead.sides and not bead.in_hole]
        return [bead for bead in laps if body.surfaces[pick.index].form is Form.PLANE and _is_sheet_lap(bead, face)]
    if reading == 1:
        return [bead for bead in found.open_beads if face & bead.sides and not bead.in_hole]
    return [
        bead
        for bead in found.open_beads
        if bead.in_hole == (reading == 2) and (outline & bead.edges or (face & bead.sides and not bead.edges))
    ]


def _is_sheet_lap(bead: Bead, keys: set[tuple[int, int]]) -> bool:
    seam = bead.seam
    if seam is None or seam.arrangement is not Arrangement.LAP:
        return False
    return any(seam.leg_room[side] <= THICKEST_SHEET + seam.gap for side, _ in keys)


def _beside(pick: Pick, found: Junction) -> list[Bead]:
    """An edge that is not the root may still mean one: sunk in the other part, or at the top of a groove."""
    body, line = pick.part.body, found.frame.local(pick.part.polyline(pick.index))
    faces = body.edge_faces[pick.index]
    keys = _keys(pick, found, faces)
    rounds = [face for face in faces if body.surfaces[face].form is Form.CYLINDER]
    corners, round_sides = _keys(pick, found, [-1 - face for face in rounds]), _keys(pick, found, rounds)
    if len(line) < 2:
        return []
    middle = len(line) // 2
    at, along = line[middle - 1 : middle + 1].mean(0), unit(line[middle] - line[middle - 1])
    beads = []
    for bead in found.open_beads:
        seam = bead.seam
        assert seam is not None
        if not (keys & bead.sides or corners & bead.edges):
            continue
        gaps = distance_to_segments(at, seam.points[:-1], seam.points[1:])
        nearest = int(gaps.argmin())
        step = unit(seam.points[nearest + 1] - seam.points[nearest])
        offset = at - seam.points[nearest]
        aside = float(norm(offset - dot(offset, step) * step))
        fits: object
        if corners & bead.edges or (seam.corner_radius and round_sides & bead.sides):
            fits = abs(step @ along) > 0.99
        elif seam.hole_area or _is_sheet_lap(bead, keys):
            fits = abs(step @ along) > 0.95 and aside < seam.leg_room[0] + 0.5 and gaps[nearest] < aside + 0.5
        elif not bead.edges:
            fits = abs(step @ along) > 0.5 and any(
                offset @ seam.legs[side][nearest] < SUNK for side, _ in keys & bead.sides
            )
        else:
            fits = (
                seam.form is SeamForm.BUTT
                and seam.angle < 130
                and abs(step @ along) > 0.95
                and aside < 1.5 * max(seam.thicknesses)
            )
        if fits:
            beads.append(bead)
    return beads


def _refusal(model: Model, pick: Pick) -> PickError:
    element, part = f"{pick.element}{pick.index + 1}", pick.part.name
    for other in [*_neighbours(model, pick), pick.part]:
        found = junction(pick.part, other)
        own = [pick.index] if pick.element == "Edge" else pick.part.body.face_edges[pick.index]
        if any(_keys(pick, found, own) & bead.edges for bead in found.beads if bead.seam is None):
            return PickError(
                tr(
                    "{element} of {part} is inside a closed section or a narrow gap, out of a welder's reach; "
                    "pick the outer edge",
                    element=element,
                    part=part,
                )
            )
    if pick.element == "Edge":
        text = tr(
            "{element} of {part} is a free edge; "
            "a weld needs an edge that lies on another part, within {gap} mm, or an inside corner",
            element=element,
            part=part,
            gap=WIDEST_GAP,
        )
    else:
        text = tr(
            "{element} of {part} has no edge to weld; "
            "a weld needs an edge that lies on another part, within {gap} mm, or an inside corner",
            element=element,
            part=part,
            gap=WIDEST_GAP,
        )
    return PickError(text)
