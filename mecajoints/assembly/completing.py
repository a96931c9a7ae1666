"""Proposing what the sure joints leave out, so that every part has a way to the ground.

In order of trust: fasteners that were found with doubt, resting under its own weight, doubtful welds, and last a mass.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from mecajoints.assembly import knowing
from mecajoints.assembly.kinematics import Clusters
from mecajoints.assembly.loading import LOAD, SUPPORT, Applied
from mecajoints.assembly.solving import solve
from mecajoints.checks.findings import Verdict
from mecajoints.geometry.contacts import between, picks_for, rigid_hold, site_of
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartForm, PartRole, Told
from mecajoints.geometry.patches import Patch
from mecajoints.geometry.seams.doubts import no_metal
from mecajoints.geometry.seams.stock import intricate
from mecajoints.geometry.site import Proposal
from mecajoints.geometry.touching import TOUCHING, Touch, touches
from mecajoints.geometry.up import WIDEST_GAP, soles
from mecajoints.joints import kind_named
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.contact import FRICTION
from mecajoints.language import Text, tr
from mecajoints.vectors import Point

_SLIGHT = 0.005  # of the model's volume: a lesser part is a mass, however it lies
_MEMBER = 0.02  # likewise: a lesser one that cannot rest is not worth a doubtful weld
_FOOT = 0.05  # likewise
_NEAR = 25.0  # mm: a part farther from all others is no part of the machine, as far as can be told
_LEAST_CONFIDENCE = 0.3
_FRAME = 4  # parts that are joined to others
_TRIALS = 4
_RESTS = 0.6  # confidence
_UNHELD = tr("no joint was found to hold it: it weighs on what it touches")

Pair = frozenset[str]


@dataclass
class Completion:
    needed: list[Joint] = field(default_factory=list)  # of the doubtful ones
    contacts: list[Proposal] = field(default_factory=list)
    masses: list[tuple[tuple[str, ...], Text]] = field(default_factory=list)


def complete(
    model: Model,
    sure: Sequence[Joint],
    doubtful: Mapping[Joint, float],
    ups: Sequence[Point],
    held: Collection[str] = (),
) -> Completion:
    """`doubtful` gives each one's confidence. `held` names the parts that have supports; else the lowest are taken.

    Where it is not sure which of `ups` is up, a part rests only if it would stay whichever is.
    """
    if len(model.parts) < 2:
        return Completion()
    parts = knowing.parts_of(model, sure)
    refused: set[Joint | Pair] = set()
    for _ in range(_TRIALS):
        growth = _Growth(model, parts, sure, {j: c for j, c in doubtful.items() if j not in refused}, ups, refused)
        growth.run(held)
        if not (failing := growth.failing()):
            break
        refused |= failing
    return growth.found


def resting_on(model: Model, names: Collection[str], up: Point) -> list[Proposal]:
    """The contacts of these parts with all that lies under them, whether or not they would stay there."""
    seats = {part.name for part in model.parts if part.name not in names and part.role.value is not PartRole.HARDWARE}
    found = _seats(model, names, seats)
    beneath = _beneath(found, up, TOUCHING) or _beneath(found, up, WIDEST_GAP) or found
    return [_proposal(*pair, each) for pair, each in beneath.items()]


Seats = dict[tuple[Part, Part], list[Touch]]


def _seats(model: Model, names: Collection[str], among: Collection[str]) -> Seats:
    pairs = ((part, other) for part in map(model.part, names) for other in model.near(part.box, WIDEST_GAP))
    return {pair: found for pair in pairs if pair[1].name in among and (found := touches(*pair))}


def _beneath(seats: Seats, up: Point, gap: float) -> Seats:
    def bears(touch: Touch) -> bool:
        return touch.gap <= gap + 1e-3 and bool((touch.normals @ up).max() > 0.2)

    return {pair: [t for t in found if t.gap <= gap + 1e-3] for pair, found in seats.items() if any(map(bears, found))}


def _proposal(part: Part, seat: Part, found: list[Touch]) -> Proposal:
    picks = picks_for(part, seat, found)
    site = between(picks)
    reason = tr("{part} rests on {seat}, and no joint holds it", part=part.name, seat=seat.name)
    return Proposal(site=site, picks=picks, confidence=_RESTS, reason=reason)


class _Growth:
    """Works outwards from the ground. A group is parts that joints tie together, known by its first name."""

    def __init__(
        self,
        model: Model,
        parts: Mapping[str, Part],
        sure: Sequence[Joint],
        doubtful: Mapping[Joint, float],
        ups: Sequence[Point],
        refused: Collection[object],
    ) -> None:
        self.model, self.parts, self.sure, self.up, self.refused = model, parts, sure, ups[0], refused
        self.ups = ups
        self.found = Completion()
        self.number = {name: number for number, name in enumerate(parts)}
        tied = {name for joint in sure if _ties(joint) for name in _names(joint)}
        self.free = [name for name, part in parts.items() if name in tied or part.role.value is not PartRole.HARDWARE]
        before, free = self._clusters(sure), set(self.free)
        usable = [
            joint
            for joint, confidence in doubtful.items()
            if confidence >= _LEAST_CONFIDENCE and _ties(joint) and free.issuperset(_names(joint))
            if len({before.of(self.number[name]) for name in _names(joint)}) > 1
            if not any(parts[name].told.role is PartRole.MASS for name in _names(joint))
        ]
        self.welds = defaultdict[str, list[Joint]](list)  # by each of their parts
        for joint in usable:
            if joint.kind.key == "weld" and not any(no_metal(parts[name]) for name in _names(joint)):
                for name in _names(joint):
                    self.welds[name].append(joint)
        self._tried: set[tuple[str, frozenset[str]]] = set()  # groups that do not rest on these parts
        self._around: dict[str, set[str]] = {}
        self.found.needed = [joint for joint in usable if joint.kind.key != "weld"]
        theirs = {name for joint in self.found.needed if joint.site for name in joint.site.hardware} - tied
        self.free = [name for name in self.free if name not in theirs]
        self.groups = self._grouped(self._clusters([*sure, *self.found.needed]))
        self.whole = sum(parts[name].body.volume for name in self.free)
        self.settled: set[str] = set()
        self.ground: list[str] = []

    def _clusters(self, joints: Sequence[Joint], contacts: Sequence[Proposal] = ()) -> Clusters:
        lists = [*(_names(joint) for joint in joints if _ties(joint)), *(found.site.parts for found in contacts)]
        return Clusters((self.number[names[0]], self.number[name]) for names in lists for name in names)

    def _grouped(self, clusters: Clusters) -> list[list[str]]:
        groups = defaultdict[int, list[str]](list)
        for name in self.free:
            groups[clusters.of(self.number[name])].append(name)
        return list(groups.values())

    def _volume(self, group: Sequence[str]) -> float:
        return sum(self.parts[name].body.volume for name in group)

    def run(self, held: Collection[str]) -> None:
        structural = [
            group for group in self.groups if any(self.parts[n].role.value is PartRole.STRUCTURE for n in group)
        ]
        if len(self.groups) < 2 or not structural:
            return
        main = max(structural, key=lambda g: (len(g) > 1 and self._volume(g) > _FOOT * self.whole, self._volume(g)))
        self.ground = [name for name in held if name in self.free]
        self.ground = self.ground or [part.name for part in soles([self.parts[n] for n in self.free], self.up)]
        # Slight parts under the main one may be its feet or may hang from it. As masses, they can be either.
        lowest = [group for group in self.groups if not set(group).isdisjoint(self.ground)]
        stock = (PartForm.BAR, PartForm.TUBE, PartForm.EXTRUSION)
        if not held and all(
            len(group) == 1
            and self._volume(group) < _FOOT * self.whole
            and self.parts[group[0]].form.value not in stock
            for group in lowest
        ):
            above = [g for g in structural if g is main or len(g) > _FRAME or self._volume(g) >= _FOOT * self.whole]
            self.ground = [part.name for part in soles([self.parts[name] for g in above for name in g], self.up)]
        fasteners = list(self.found.needed)
        self._grow(self.ground, structural)
        standing = [group for group in structural if group[0] in self.settled]
        if main not in standing and sum(len(group) - 1 for group in standing) >= _FRAME:
            main = max(standing, key=self._volume)  # a frame stands there, and the bulkier group is on it
        elif main not in standing:  # what is lowest only hangs from it
            self.found, self.ground = (
                Completion(fasteners),
                [p.name for p in soles([self.parts[n] for n in main], self.up)],
            )
            self.settled = set()
            self._grow(self.ground, structural)
        if not held:  # what is lowest need not be held there: a part that stands beside the rest must be tied to it
            tied = self._grouped(self._clusters([*self.sure, *self.found.needed], self.found.contacts))
            joined = next(group for group in tied if main[0] in group)
            aside = [
                g
                for g in tied
                if g is not joined and len(g) < 3 and g[0] in self.settled and self._is_near(g, set(joined), WIDEST_GAP)
            ]
            self.settled.difference_update(*aside)
            self.ground = [name for name in self.ground if name in self.settled]
            self.found.contacts = [found for found in self.found.contacts if found.site.parts[0] in self.settled]
            self._grow((), structural)
        self._masses(structural)

    def _grow(self, ground: Collection[str], groups: Sequence[list[str]]) -> None:
        self.settled.update(name for group in self.groups if set(group).intersection(ground) for name in group)
        slight = [group[0] for group in groups if len(group) == 1 and self._volume(group) < _SLIGHT * self.whole]
        waiting = [group for group in groups if len(group) > 1 or self._volume(group) >= _SLIGHT * self.whole]
        while waiting := [group for group in waiting if group[0] not in self.settled]:
            # A tab or a cleat is worth its doubtful weld only if something then rests on it, or is welded to it.
            tabs = {
                name: welds
                for name in slight
                if name not in self.settled and (welds := self._welds([name], self.settled))
            }
            for among in (self.settled, self.settled | tabs.keys())[: 1 + bool(tabs)]:
                if resting := [(group, seats) for group in waiting if (seats := self._rests(group, among))]:
                    break
            contacts = [_proposal(*pair, found) for _, seats in resting for pair, found in seats.items()]
            members = [] if resting else [group for group in waiting if self._may_be_welded(group)]
            for among in (self.settled, self.settled | tabs.keys()):
                if welded := [(group, welds) for group in members if (welds := self._welds(group, among))]:
                    break
            needed = [weld for _, welds in welded for weld in welds]
            used = set[str]().union(*(found.site.parts for found in contacts), *map(_names, needed))
            if not used:
                return
            needed += [weld for name in tabs if name in used for weld in tabs[name]]
            self.found.contacts += contacts
            self.found.needed = list(dict.fromkeys([*self.found.needed, *needed]))
            self.settled.update(used, *(group for group, _ in (*resting, *welded)))

    def _rests(self, group: Sequence[str], among: Collection[str]) -> Seats:
        """What it stands on, if it would stay there under its own weight."""
        parts = [self.parts[name] for name in group]
        if group[0] not in self._around:
            self._around[group[0]] = {other.name for part in parts for other in self.model.near(part.box, WIDEST_GAP)}
        trial = group[0], frozenset(name for name in self._around[group[0]] if name in among)
        if trial in self._tried or not trial[1]:
            return {}
        self._tried.add(trial)
        if len(parts) == 1 and parts[0].body.study(intricate):  # a bought unit is screwed down somehow
            return {}
        seats = _seats(self.model, group, among)
        seats = {pair: found for pair, found in seats.items() if frozenset(p.name for p in pair) not in self.refused}
        centre = np.average([part.centre_of_mass for part in parts], axis=0, weights=[p.mass.value for p in parts])
        for gap in (TOUCHING, WIDEST_GAP):
            each = [_beneath(seats, up, gap) for up in self.ups]
            if all(each):
                beneath = {pair: found for seats in each for pair, found in seats.items()}
                sites = [site_of(*pair, found) for pair, found in beneath.items()]
                points, normals, weights = (
                    np.concatenate([getattr(site, name) for site in sites]) for name in ("points", "normals", "weights")
                )
                hold = rigid_hold(
                    points, normals, weights, np.c_[-np.array(self.ups), np.zeros((len(each), 3))], centre
                )
                if (
                    (hold.pull == 0).all()
                    and (hold.sliding < FRICTION / 2).all()
                    and (hold.offset < 0.9 * hold.reach).all()
                ):
                    self._tried.remove(trial)
                    return beneath
        return {}

    def _may_be_welded(self, group: Sequence[str]) -> bool:
        largest = max((self.parts[name] for name in group), key=lambda part: part.body.volume)
        if len(group) == 1 and largest.body.volume < _MEMBER * self.whole:
            return False
        # A block of no stock shape is the envelope of a motor or an oven, unless its own welds show it to be a frame.
        return largest.form.value is not PartForm.OTHER or any(
            joint.kind.key == "weld" and largest.name in _names(joint) for joint in self.sure
        )

    def _welds(self, group: Sequence[str], among: set[str]) -> list[Joint]:
        return [weld for name in group for weld in self.welds[name] if not among.isdisjoint(_names(weld))]

    def _is_near(self, group: Sequence[str], others: Collection[str], margin: float) -> bool:
        return any(other.name in others for name in group for other in self.model.near(self.parts[name].box, margin))

    def _masses(self, groups: Sequence[list[str]]) -> None:
        waiting, reached = [group for group in groups if group[0] not in self.settled], set(self.settled)
        reached.update(name for name in self.parts if self.parts[name].role.value is not PartRole.STRUCTURE)
        while near := [group for group in waiting if self._is_near(group, reached, _NEAR)]:
            for group in near:
                waiting.remove(group)
                reached.update(group)
                # What the user has said of a part stands.
                if names := tuple(n for n in group if self.parts[n].told.role is None):
                    self.found.masses.append((names, _UNHELD))
        kept = [joint for joint in self.found.needed if self.settled.issuperset(_names(joint))]
        # The washers of a doubtful joint that is not taken after all are masses too.
        orphans = {
            name for joint in self.found.needed if joint.site and joint not in kept for name in joint.site.hardware
        }
        names = tuple(
            sorted(n for n in orphans if self.parts[n].role.value is PartRole.STRUCTURE and n not in self.free)
        )
        self.found.masses += [(names, _UNHELD)] if names else []
        self.found.needed = kept

    def failing(self) -> set[Joint | Pair]:
        """The proposals that do not hold once the whole stands under its own weight."""
        contacts = [
            Joint("", kind_named("contact"), site=found.site, model=self.model) for found in self.found.contacts
        ]
        tried = [*self.found.needed, *contacts]
        if not tried:
            return set()
        told = {part.id: part.told for part in self.model.all_parts}
        alone = {group[0] for group in self.groups if len(group) == 1}.difference(self.ground)
        # Placing each slight mass, and cutting solids at their welds, would cost most of the trial and change little.
        for names, _ in self.found.masses:
            slight = len(names) == 1 and self._volume(names) < _SLIGHT * self.whole and names[0] in alone
            role = PartRole.IGNORED if slight else PartRole.MASS
            told |= {self.parts[name].id: Told(role).over(self.parts[name].told) for name in names}
        model = self.model.told(told, self.up)
        joints = [*tried, *(joint for joint in self.sure if _ties(joint) and len(_names(joint)) > 1)]
        feet = tuple(
            Patch(name, "Vertex", self.parts[name].centre_of_mass[None], np.ones(1), np.zeros((1, 3)))
            for name in self.ground
        )
        applied = [Applied("", SUPPORT, {}, feet), Applied("", LOAD, {"self_weight": True})]
        path = solve(joints, model, knowing.parts_of(model, joints), applied)
        assert path is not None
        failing: set[Joint | Pair] = set()
        for index, joint in enumerate(tried):
            drives = not set(path.moving).isdisjoint(_names(joint))
            if drives or (index in path.loads and evaluate(path.loaded(index, joint)).verdict is not Verdict.PASS):
                failing.add(frozenset(_names(joint)) if joint in contacts else joint)
        return failing


def _names(joint: Joint) -> tuple[str, ...]:
    return joint.site.parts if joint.site else ()


def _ties(joint: Joint) -> bool:
    return joint.kind.connects and joint.site is not None and all(joint.site.sides)
