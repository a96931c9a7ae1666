"""Proposing the joints of a model. Each kind brings its own finder."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from mecajoints import progress
from mecajoints.assembly.completing import Completion, complete
from mecajoints.assembly.loading import SUPPORT, Applied, ups_of
from mecajoints.errors import InputError
from mecajoints.geometry.model import Model
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import CONFIDENT, Proposal, Site
from mecajoints.joints import all_kinds, kind_named
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.inputs import Section, read_all
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, Point, distance_to_segments

MOST_PARTS = 50_000
_SAME_JOINT = 3.0  # mm between a proposal and a joint that is already there


@dataclass(frozen=True, eq=False)
class Found:
    joint: Joint  # with no load
    proposal: Proposal
    needed: bool = False  # doubtful, yet without it some part has no load path

    @property
    def confident(self) -> bool:
        return self.proposal.confidence >= CONFIDENT

    @property
    def active(self) -> bool:
        """Whether it is taken when nobody reviews the proposals."""
        return self.confident or self.needed

    @cached_property
    def result(self) -> Result[Any, Any]:
        return evaluate(self.joint)

    @property
    def likeness(self) -> tuple[object, ...]:
        """Equal for identical joints."""
        sizes = [(d, entry.value) for d, entry in self.result.values.listed() if d.section is Section.DIMENSIONS]
        rounded = ((d.key, round(value, 1) if isinstance(value, float) else str(value)) for d, value in sizes)
        return self.joint.kind.key, self.confident, *rounded


@dataclass(frozen=True, eq=False)
class FoundMass:
    """Parts that are proposed as a mass, since no joint holds them."""

    parts: tuple[str, ...]
    reason: Text


@dataclass(frozen=True, eq=False)
class Scan:
    found: tuple[Found, ...]
    warnings: tuple[Text, ...]
    masses: tuple[FoundMass, ...] = ()
    up: Point | None = None  # that the contacts were proposed for


def scan(
    model: Model,
    existing: Sequence[Joint] = (),
    only: Collection[str] | None = None,
    applied: Sequence[Applied] = (),
) -> Scan:
    """The joints that are not yet among `existing`, and that touch one of the parts named in `only`."""
    if len(model.parts) > MOST_PARTS:
        raise InputError(tr("the model has more than the limit of {limit} solids", limit=MOST_PARTS))
    unread = [item.reason for item in model.unread]
    if not model.parts:
        return Scan((), (tr("the model has no solid: joints cannot be found between surfaces or meshes"), *unread))
    search = _searched(model)
    namer, found = Namer(existing), _new_joints(search, existing)
    ups, completion = ups_of(model, applied) if len(model.parts) > 1 else [], Completion()
    held = [patch.part for item in applied if item.role is SUPPORT for patch in item.patches]
    progress.report(tr("Looking for what rests on what…"))
    with search.guarding(subject=kind_named("contact").title):
        sure = [*(joint for joint in existing if joint.site), *(one.joint for one in found if one.confident)]
        completion = complete(
            model, sure, {f.joint: f.proposal.confidence for f in found if not f.confident}, ups, held
        )
    needed = set(completion.needed)
    found = [replace(one, needed=one.joint in needed) for one in found]
    found += [found_of(kind_named("contact"), proposal, model) for proposal in completion.contacts]
    if not existing and not any(one.active for one in found):  # the doubtful ones are then what the user came for
        found, completion.masses = [replace(one, needed=True) for one in found], [] if found else completion.masses
    wanted = [one for one in found if only is None or not set(only).isdisjoint(one.proposal.site.parts)]
    masses = [FoundMass(*mass) for mass in completion.masses if only is None or not set(only).isdisjoint(mass[0])]
    return Scan(tuple(map(namer.named, wanted)), (*unread, *search.warnings), tuple(masses), next(iter(ups), None))


def _searched(model: Model) -> Search:
    search, title = Search(model), tr("Looking for joints…")
    kinds = sorted((kind for kind in all_kinds() if type(kind).find is not Kind.find), key=lambda kind: kind.find_rank)
    for done, kind in enumerate(kinds):
        search.progress = partial(lambda done, share: progress.report(title, (done + share) / len(kinds)), done)
        search.progress(0)
        proposals: list[Proposal] = []
        with search.guarding(subject=kind.title):
            proposals.extend(kind.find(search))
        search.found += [(kind.key, proposal) for proposal in proposals]
    return search


def _new_joints(search: Search, existing: Sequence[Joint]) -> list[Found]:
    """By kind, the sure ones first. They have no names yet."""
    present: dict[frozenset[str], list[Site]] = {}
    for joint in existing:
        if joint.site is not None and joint.kind.key != "contact":
            present.setdefault(frozenset(joint.site.parts), []).append(joint.site)
    return [
        found_of(kind, proposal, search.model)
        for kind in all_kinds()
        for proposal in sorted(
            (p for key, p in search.found if key == kind.key), key=lambda p: p.confidence < CONFIDENT
        )
        if not any(_coincide(proposal.site, other) for other in present.get(frozenset(proposal.site.parts), ()))
    ]


def found_of(kind: Kind[Any, Any], proposal: Proposal, model: Model) -> Found:
    typed = read_all(kind.all_inputs, proposal.inputs)
    return Found(Joint("", kind, typed, site=proposal.site, model=model, picks=proposal.picks), proposal)


class Namer:
    """Numbers the joints of each kind, past the names that are taken."""

    def __init__(self, existing: Sequence[Joint]) -> None:
        self.taken, self.numbers = {joint.name for joint in existing}, Counter[str]()

    def named(self, found: Found) -> Found:
        kind = found.joint.kind
        self.numbers[kind.key] += 1
        while (name := f"{kind.title} {self.numbers[kind.key]}") in self.taken:
            self.numbers[kind.key] += 1
        return replace(found, joint=replace(found.joint, name=name))


def _traces(site: Site) -> list[Array]:
    """Its seams, else its holes, else its position, as polylines."""
    place: Any = site.json()
    lines = [seam["points"] for seam in place.get("seams", ())] or [[h["centre"]] * 2 for h in place.get("holes", ())]
    return [np.array(line) for line in lines or [[site.position] * 2]]


def _coincide(site: Site, other: Site) -> bool:
    theirs = _traces(other)
    middles = np.concatenate([(line[1:] + line[:-1]) / 2 for line in _traces(site)])[:, None]
    return any(distance_to_segments(middles, line[:-1], line[1:]).min() < _SAME_JOINT for line in theirs)
