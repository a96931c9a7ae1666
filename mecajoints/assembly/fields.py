"""Forces along members and displacements, from a solved frame."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from mecajoints.assembly.frame import Frame, flexibility
from mecajoints.assembly.links import Burden, Link, carry
from mecajoints.assembly.solution import Displacements, Fields, Member
from mecajoints.geometry.beams import Beam
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.up import edge_points
from mecajoints.vectors import Array

_STATIONS = 33
_BESIDE = 1e-3  # mm: forces jump at a joint or a point load, so there is a station on each side
_MOST_POINTS = 64  # of a rigid part


def fields_of(
    frame: Frame,
    solids: Mapping[int, Part],
    beams: Mapping[int, Beam],
    burdens: Sequence[Burden],
    columns: Array,
    links: Sequence[Link],
    wrenches: Array,
    motions: Array,
) -> Fields:
    """`wrenches` are the frame's `links`', and `motions` its nodes'. `columns` sum the burdens into cases."""
    acting = defaultdict[int, list[tuple[Array, Array]]](list)
    for burden in (burden for burden in burdens if burden.body in beams):
        acting[burden.body].append((burden.points, burden.wrenches @ burden.factors @ columns))
    for link, wrench in zip(links, wrenches, strict=True):
        acting[link.first].append((link.at[None], -wrench[None]))
        acting[link.second].append((link.at[None], wrench[None]))
    members, moved = defaultdict[str, list[Member]](list), defaultdict[str, list[tuple[Array, Array]]](list)
    for body, part in solids.items():
        if beam := beams.get(body):
            points, forces, bent = _along(beam, acting[body])
            members[part.name].append(Member(points, beam.axes, np.kron(np.eye(2), beam.axes) @ forces))
        else:
            points = part.placed(part.body.study(edge_points))
            points = np.r_[points[:: 1 + len(points) // _MOST_POINTS], [part.centre_of_mass]]
            bent = np.zeros((len(points), *motions.shape[1:]))
        # Each stretch moves with its nearest node, and bends from there.
        nodes = np.array([frame.nearest(body, place) for place in points])
        roots = np.linalg.norm(frame.places[nodes][:, None] - points, axis=-1).argmin(1)
        whole = carry(points - frame.places[nodes]) @ motions[nodes]
        moved[part.name].append((points, whole + bent - carry(points - points[roots]) @ bent[roots]))
    return dict(members), {
        name: Displacements(*map(np.concatenate, zip(*rows, strict=True))) for name, rows in moved.items()
    }


def _along(beam: Beam, acting: Sequence[tuple[Array, Array]]) -> tuple[Array, Array, Array]:
    """Stations, the forces there in model axes, and the motions of the beam as if its start were held."""
    places, wrenches = map(np.concatenate, zip(*acting, strict=True))
    ends = beam.start + _BESIDE, beam.end - _BESIDE
    along = np.clip((places - beam.origin) @ beam.axes[0], beam.start, beam.end)
    singles = np.array([(at[0] - beam.origin) @ beam.axes[0] for at, _ in acting if len(at) == 1])
    stations = np.r_[np.linspace(*ends, _STATIONS), singles - _BESIDE, singles + _BESIDE]
    stations = np.unique(np.round(np.clip(stations, *ends), 6))
    order = np.argsort(along)
    about_origin = (carry(places - beam.origin).transpose(0, 2, 1) @ wrenches)[order]
    beyond = np.r_[np.cumsum(about_origin[::-1], axis=0)[::-1], np.zeros_like(wrenches[:1])]
    points = beam.origin + np.outer(stations, beam.axes[0])
    back = carry(beam.origin - points).transpose(0, 2, 1)
    forces = back @ beyond[np.searchsorted(along[order], stations)]
    spans = back[1:] @ beyond[np.searchsorted(along[order], (stations[1:] + stations[:-1]) / 2)]
    steps = carry(beam.origin - points[1:]) @ flexibility(beam, np.diff(stations)) @ spans
    bent = carry(points - beam.origin) @ np.r_[np.zeros_like(steps[:1]), np.cumsum(steps, axis=0)]
    return points, forces, bent
