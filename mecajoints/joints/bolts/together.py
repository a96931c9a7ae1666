"""Several joints' fasteners between the same two parts, as one group."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from mecajoints.checks.bolts.pattern import Pattern, frame_of
from mecajoints.joints.base.kind import Member
from mecajoints.joints.bolts import group
from mecajoints.joints.bolts.group import GroupLayout
from mecajoints.joints.bolts.plies import lay_plies, with_sections
from mecajoints.vectors import point

G = TypeVar("G", bound=GroupLayout)
SHARED_CHECKS = ("bolt.net_section", "bolt.block_tearing", "rivet.net_section")


def group_key(member: Member) -> Hashable:
    layout = member.layout
    return "fasteners" if isinstance(layout, GroupLayout) and layout.stacks and layout.pattern.located else None


def grouped(own: Member, layout: G, others: Sequence[Member]) -> G:
    """Its own fasteners come first in the whole, and take their share of its load by their section."""
    members = [own, *others]
    sites = [member.site.with_sides(own.site.sides[0]) for member in members]
    stacks = tuple(stack for site in sites for stack in site.stacks)
    patterns: list[Pattern] = [member.layout.pattern for member in members]
    points, axes = np.concatenate([each.points for each in patterns]), np.array([stack.axis for stack in stacks])
    whole = replace(
        patterns[0],
        points=points,
        axes=axes,
        frame=frame_of(points, axes, group.towards_the_edge(stacks[0].layers[0].outline)),
        count=sum(each.count for each in patterns),
        hole=max(each.hole for each in patterns),
        either_face=any(each.either_face for each in patterns),
        sections=np.concatenate([np.full(len(each.layout.stacks), each.layout.section) for each in members]),
        multiples=np.concatenate([each.numbers for each in patterns]),
    )
    site = replace(own.site, stacks=stacks, face_known=not whole.either_face)
    if not whole.parallel or np.ptp(points @ whole.frame[2]) > whole.hole / 2:
        site = replace(site, contact=())
    whole = replace(whole, edges=group.contact_edges(own.values, site, whole))
    places = slice(0, len(layout.stacks))
    pattern = replace(patterns[0], frame=whole.frame, either_face=whole.either_face, group=whole, places=places)
    walls = lay_plies(own.values.copy(), site, whole, layout.materials, layout.drilling)
    plies = lay_plies(own.values, own.site, pattern, layout.materials, layout.drilling)
    return replace(
        layout,
        centre=point(whole.centre),
        axis=point(whole.frame[2]),
        pattern=pattern,
        plies=with_sections(plies, walls, places),
    )
