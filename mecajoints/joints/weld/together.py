"""Several joints' seams between the same two parts, as one weld."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import accumulate, combinations, pairwise

import numpy as np

from mecajoints.checks.welds.beads import Bead
from mecajoints.geometry.seams import Seam, SeamForm
from mecajoints.geometry.seams.chains import JOINED
from mecajoints.geometry.seams.group import _across, _with_free_ends
from mecajoints.joints.base.kind import Member
from mecajoints.joints.weld.carrying import beads_of
from mecajoints.joints.weld.inputs import ALONG_SEAMS, IN_HOLES
from mecajoints.joints.weld.layout import Remarks, Weld, WeldLayout
from mecajoints.joints.weld.method import settle_method
from mecajoints.joints.weld.overrides import paired, welds_on
from mecajoints.joints.weld.prepare import axis_of, field_of
from mecajoints.joints.weld.runs import in_runs
from mecajoints.joints.weld.sizing import sized
from mecajoints.joints.weld.wall import offer_wall
from mecajoints.vectors import point

SHARED_CHECKS = ("weld.wall",)


def group_key(member: Member) -> Hashable:
    """The attached part must be the same, since the two sides are not checked alike."""
    type = member.values["type"]
    form = "seams" if type in ALONG_SEAMS else "holes" if type in IN_HOLES else None
    return form and (form, frozenset(member.site.sides[0]))


def grouped(own: Member, others: Sequence[Member]) -> WeldLayout:
    """Its own seams come first in the whole, so that they keep their numbers."""
    members, remarks = [own, *others], Remarks()
    if own.values["type"] in IN_HOLES:
        (welds, beads), shortest = _in_holes(members), None
    else:
        welds = _on_seams(members, remarks)
        specified = [member.values for member in members for _ in member.site.seams]
        beads, shortest = beads_of(specified, welds, remarks)
        offer_wall(own.values, welds)
    settle_method(own.values, welds, True, remarks)
    field = field_of(own.values, beads)
    return replace(
        own.layout,
        centre=point(field.group.centroid),
        axis=point(axis_of(welds)),
        welds=tuple(welds),
        count=len(own.layout.welds),
        beads=tuple(beads),
        field=field,
        shortest_run=shortest,
        remarks=remarks,
    )


def _in_holes(members: Sequence[Member]) -> tuple[list[Weld], list[Bead]]:
    welds: list[Weld] = []
    beads: list[Bead] = []
    for member in members:
        beads += [replace(bead, seam=bead.seam + len(welds)) for bead in member.layout.beads]
        welds += member.layout.welds
    return welds, beads


def _on_seams(members: Sequence[Member], remarks: Remarks) -> list[Weld]:
    """Each is sized by its own joint, but ends run on into other joints' seams, and twins pair across joints."""
    seams: list[Seam] = _as_one_group([member.site.seams for member in members])
    starts = list(accumulate((len(member.site.seams) for member in members), initial=0))
    spans = [range(start, stop) for start, stop in pairwise(starts)]
    notes = [remarks, *(Remarks() for _ in members[1:])]
    bare = [
        weld if weld.twin is None else replace(weld, twin=weld.twin + span.start)
        for member, span, note in zip(members, spans, notes, strict=True)
        for weld in welds_on(member.values, seams[span.start : span.stop], True, note)
    ]
    across = paired(bare, [seam.thicknesses[0] for seam in seams])
    bare = [weld if weld.twin is not None else found for weld, found in zip(bare, across, strict=True)]
    welds = []
    for member, span, note in zip(members, spans, notes, strict=True):
        own = sized(member.values, bare[span.start : span.stop], note)
        # Runs are laid out within the joint that specifies them.
        local = [replace(w, twin=w.twin - span.start if w.twin is not None and w.twin in span else None) for w in own]
        welds += [replace(laid, twin=w.twin) for laid, w in zip(in_runs(member.values, local), own, strict=True)]
    return welds


def _as_one_group(joints: Sequence[Sequence[Seam]]) -> list[Seam]:
    """Butts from opposite faces share the wall, and those that meet share the corner."""
    seams, owners = [seam for own in joints for seam in own], [n for n, own in enumerate(joints) for _ in own]
    butts = [number for number, seam in enumerate(seams) if seam.form is SeamForm.BUTT]
    if len({owners[number] for number in butts}) > 1:
        walls = _across([seams[number] for number in butts])
        depths = {n: min(seams[n].depth, float(wall) / 2) for n, wall in zip(butts, walls, strict=True)}
        twice = sum(depths[i] * depths[j] for i, j in combinations(butts, 2) if _turn_a_corner(seams[i], seams[j]))
        share = max(0.5, 1 - twice / sum(depths[n] * seams[n].length for n in butts))
        seams = [replace(seam, depth=share * depths[n]) if n in depths else seam for n, seam in enumerate(seams)]
    return _with_free_ends(seams)


def _turn_a_corner(one: Seam, other: Seam) -> bool:
    gaps = np.linalg.norm(one.points[[0, -1], None] - other.points[[0, -1]], axis=2)
    own, its = np.unravel_index(gaps.argmin(), gaps.shape)
    return bool(gaps.min() < JOINED and abs(one.tangents[-own] @ other.tangents[-its]) < 0.7)
