"""Proposing the joints of a model. Each kind brings its own finder."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from mecajoints import progress
from mecajoints.errors import InputError
from mecajoints.geometry.model import Model
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import CONFIDENT, Proposal, Site
from mecajoints.joints import all_kinds
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.inputs import Section, read_all
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, distance_to_segments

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


def scan(
    model: Model,
    existing: Sequence[Result[Any, Any]] = (),
    only: Collection[str] | None = None,
    told: Callable[[float], None] = lambda share: progress.report(tr("Looking for joints…"), share),
) -> Scan:
    """The joints that are not yet among `existing`, and that touch one of the parts named in `only`.

    `progress` is told the share done, and may raise Cancelled.
    """
    if len(model.parts) > MOST_PARTS:
        raise InputError(tr("the model has more than the limit of {limit} solids", limit=MOST_PARTS))
    if not model.parts:
        return Scan((), (tr("the model has no solid: joints cannot be found between surfaces or meshes"),))
    search = Search(model)
    kinds = sorted((kind for kind in all_kinds() if type(kind).find is not Kind.find), key=lambda kind: kind.find_rank)
    for done, kind in enumerate(kinds):
        search.progress = partial(lambda done, share: told((done + share) / len(kinds)), done)
        search.progress(0)
        proposals: list[Proposal] = []
        with search.guarding(subject=kind.title):
            proposals.extend(kind.find(search))
        search.found += [(kind.key, proposal) for proposal in proposals]

    present: dict[frozenset[str], list[Site]] = {}
    for result in existing:
        if result.site is not None:
            present.setdefault(frozenset(result.parts), []).append(result.site)
    taken, numbers, found = {result.name for result in existing}, Counter[str](), []
    for kind in all_kinds():
        proposals = [proposal for key, proposal in search.found if key == kind.key]
        for proposal in sorted(proposals, key=lambda proposal: proposal.confidence < CONFIDENT):
            site = proposal.site
            wanted = only is None or any(part in only for part in site.parts)
            if not wanted or any(_coincide(site, other) for other in present.get(frozenset(site.parts), ())):
                continue
            numbers[kind.key] += 1
            while (name := f"{kind.title} {numbers[kind.key]}") in taken:
                numbers[kind.key] += 1
            typed = read_all(kind.all_inputs, proposal.inputs)
            found.append(Found(Joint(name, kind, typed, site=site, model=model, picks=proposal.picks), proposal))
    return Scan(tuple(found), tuple(search.warnings))


def _traces(site: Site) -> list[Array]:
    """Its seams, else its holes, else its position, as polylines."""
    place: Any = site.json()
    lines = [seam["points"] for seam in place.get("seams", ())] or [[h["centre"]] * 2 for h in place.get("holes", ())]
    return [np.array(line) for line in lines or [[site.position] * 2]]


def _coincide(site: Site, other: Site) -> bool:
    theirs = _traces(other)
    middles = np.concatenate([(line[1:] + line[:-1]) / 2 for line in _traces(site)])[:, None]
    return any(distance_to_segments(middles, line[:-1], line[1:]).min() < _SAME_JOINT for line in theirs)
