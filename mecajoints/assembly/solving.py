"""Carrying the assembly's loads from part to part, down to its supports, by statics and beams."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from mecajoints import progress
from mecajoints.assembly import cautions, kinematics
from mecajoints.assembly.burdens import Perching, Rider, burdens_of, forces_on, hand_down, riders_of, weight_at
from mecajoints.assembly.cases import Inertia, cases_of
from mecajoints.assembly.fields import fields_of
from mecajoints.assembly.frame import Frame
from mecajoints.assembly.fused import bound_fused_welds
from mecajoints.assembly.links import GROUND, LEVER, Burden, Link, carry, rigid, sizes
from mecajoints.assembly.load_path import LoadPath
from mecajoints.assembly.loading import LOAD, SUPPORT, Applied, up_of
from mecajoints.assembly.resting import Rested, Resting
from mecajoints.assembly.solution import Reaction
from mecajoints.assembly.structure import Footing
from mecajoints.assembly.supporting import supported
from mecajoints.assembly.trusting import Trust
from mecajoints.checks.contacts import Hold
from mecajoints.checks.seating import Seating
from mecajoints.errors import InputError
from mecajoints.geometry.contacts import ContactSite
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams import WeldSite
from mecajoints.geometry.touching import TOUCHING
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.joints import kind_named
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.loads import Loads
from mecajoints.language import some, tr
from mecajoints.units import GRAVITY
from mecajoints.vectors import Array, Point, distance_to_boxes, point

_MOST_RESIDUAL = 1e-4
_IDLE_FRICTION = 0.01
_GRIP_MATTERS = 0.05  # of the largest load on a joint: friction that changes less gets no case of its own

CARRYING = tr("Carrying the loads…")
ESTIMATE = tr(
    "the load is an estimate: several paths share it by stiffness, with joints as springs, slender parts as "
    "beams and other parts rigid"
)


def solve(
    joints: Sequence[Joint], model: Model, parts: Mapping[str, Part], applied: Sequence[Applied]
) -> LoadPath | None:
    """None where nothing loads the assembly. `parts` are the model's, with what their joints show of them."""
    if not any(item.role is LOAD for item in applied):
        return None
    path, everyone = LoadPath(), range(len(joints))
    items: list[Joint | Applied] = [*applied, *(joint for joint in joints if joint.site is None)]
    faulty = next((item for item in items if item.fault is not None), None)
    try:
        if faulty is None:
            Solver(joints, model, parts, applied, path).run()
            return path
        reason = tr('the load path is incomplete: "{name}": {cause}', name=faulty.name, cause=faulty.fault)
    except InputError as error:
        reason = path.refusal = error.text
    except np.linalg.LinAlgError:
        reason = tr("the load path could not be solved")
    path.block(everyone, reason)
    path.incomplete = True
    return path


class Solver:
    def __init__(
        self,
        joints: Sequence[Joint],
        model: Model,
        parts: Mapping[str, Part],
        applied: Sequence[Applied],
        path: LoadPath,
    ) -> None:
        progress.report(CARRYING)
        self.model, self.applied, self.path = model, applied, path
        self.cases = cases_of(applied, model, parts)
        loaded, supports = {load.part for load in self.cases.on_parts}, [a for a in applied if a.role is SUPPORT]
        self.structure = supported(joints, model, parts, supports, loaded, lambda: self.up)
        self.joints = self.structure.joints
        path.settled = {index: joint for index, joint in enumerate(self.joints) if joint is not joints[index]}
        for index in self.structure.lone_anchors:
            path.remarks[index].append(tr("its other side is not modelled, and is taken as the support"))
        self.resting: Resting | None = None
        self.seatings: list[Seating] = []  # by case

    @cached_property
    def up(self) -> Point:
        return up_of(self.model, self.applied)

    def run(self) -> None:
        structure, path = self.structure, self.path
        path.cases = self.cases.names
        for index, joint in enumerate(self.joints):
            if index not in structure.of_joint and index not in structure.uncut:
                text = tr("it does not lie between two parts, so only the loads typed in the joint itself act on it")
                (path.remarks if len(joint.loads) else path.obstacles)[index].append(text)
        if not structure.footings:
            path.loose, path.incomplete = list(structure.parts), True
            path.block(structure.of_joint, tr("nothing holds {parts}: add a support", parts=some(path.loose)))
            return
        if structure.seats:
            self._spare_the_weight()
        self._take_up_loads()
        self._build_frame()
        self._solve_cases()
        self._give_to_joints()
        self._give_to_supports()
        path.warnings[:0] = dict.fromkeys([*self.cases.warnings, *structure.warnings])
        if path.residual is None or not path.residual <= _MOST_RESIDUAL or not all(s.settled for s in self.seatings):
            raise np.linalg.LinAlgError
        Trust(self).judge()
        bound_fused_welds(self)
        cautions.name_unconfirmed(self)
        cautions.name_guessed_masses(self)
        cautions.name_other_contacts(self)

    def _spare_the_weight(self) -> None:
        """One more column of loads, the parts' own weight, for the cases that a part cannot stay down without."""
        cases, spare = self.cases, np.append(np.zeros(len(self.cases.names)), 1.0)
        self.cases = replace(
            cases,
            on_parts=[replace(load, factors=np.append(load.factors, 0.0)) for load in cases.on_parts],
            inertia=[replace(each, factors=np.append(each.factors, 0.0)) for each in cases.inertia],
        )
        density = next((each.density for each in cases.inertia), None)
        self.cases.inertia.append(Inertia(-1000 * GRAVITY * np.array(self.up), density, spare))

    def _take_up_loads(self) -> None:
        structure = self.structure
        self.grounded = held = set(kinematics.walk(structure.links).order)
        self.held_solids = {body: solid for body in sorted(held) if (solid := structure.solids[body])}
        self.riders = riders = riders_of(structure, held, structure.clusters())
        self.beams = structure.beams(sorted(held))
        self.burdens = burdens_of(structure, self.cases, self.beams)
        for item in self.model.unread if self.cases.inertia else ():
            if item.mass is not None and item.box is not None:
                bodies, forces = self.under(np.array(item.box)), forces_on(item.mass, self.cases.inertia)
                for body in bodies:
                    self.burdens[body].append(weight_at(body, np.mean(item.box, axis=0)[None], forces / len(bodies)))
        self.strays: dict[Rider, tuple[Array, Array, bool]] = {}  # with their loads, and whether any is typed
        self.path.loose = [name for rider in riders if not rider.is_mass for name in rider.names]
        if not any(self.burdens[body] for rider in riders for body in rider.bodies):
            self.idle = [rider for rider in riders if len(rider.bodies) > 1]
            return
        self.idle = []
        typed = {body for body, burdens in self.burdens.items() if not all(burden.weight for burden in burdens)}
        perching = Perching(self.model, structure.parts, set(structure.names(sorted(held))), self.up)
        apart, afloat = [], []
        for rider in reversed(perching.in_order(riders)):
            if not any(self.burdens[body] for body in rider.bodies):
                self.idle.append(rider)
                continue
            resultant, about = hand_down(structure, rider, self.burdens)
            if is_typed := bool(typed.intersection(rider.bodies)):
                typed.update(structure.body_at(perch.carrier, perch.points) for perch in rider.perches)
            if not rider.is_mass:
                self.strays[rider] = resultant, about, is_typed
                continue
            if is_typed:
                text = tr(
                    "a load acts on the mass {parts}: how that is fixed is not checked", parts=some(rider.names, 3)
                )
                self.path.warn(text)
            gap = min(perch.gap for perch in rider.perches)
            apart += rider.names[:1] if TOUCHING < gap <= WIDEST_GAP else []
            afloat += rider.names[:1] if gap > WIDEST_GAP else []
            if len(rider.bodies) > 1:  # it is in balance, so this link carries nothing
                structure.add(Link(rider.bodies[0], GROUND, about, rigid()))
        if apart:
            self.path.warn(
                tr("the weight of {parts} crosses a gap of up to {gap} mm", parts=some(apart), gap=WIDEST_GAP)
            )
        if afloat:
            self.path.warn(tr("nothing touches {parts}: the weight goes to the nearest parts", parts=some(afloat)))

    def under(self, box: Array) -> list[int]:
        """The held bodies nearest a box, for what has no faces to touch them with."""
        boxes = np.array([solid.box for solid in self.held_solids.values()])
        apart = distance_to_boxes(boxes, *box)
        return [body for body, gap in zip(self.held_solids, apart, strict=True) if gap <= apart.min() + WIDEST_GAP]

    def _build_frame(self) -> None:
        structure = self.structure
        self.tree = kinematics.walk(structure.links)
        self.redundant = kinematics.redundant(structure.links, self.tree)
        self.mechanisms = kinematics.mechanisms(structure.links, self.tree)
        structure.spread_supports(self.beams)
        self.held = set(self.tree.order)
        solved = [index for index, link in enumerate(structure.links) if link.first in self.held]
        self.place = {index: place for place, index in enumerate(i for i in solved if i not in structure.seats)}
        self.links = [*(structure.links[index] for index in self.place), *(m.stop for m in self.mechanisms)]
        if seats := [index for index in solved if index in structure.seats]:
            self.resting = Resting(structure, seats, self.beams, self.up, len(self.links))
            self.links += self.resting.links
        self.frame = Frame(self.links, self.beams)
        ends = {
            body for index in self.redundant for body in (structure.links[index].first, structure.links[index].second)
        }
        self.path.beams = structure.names([body for body in self.beams if body in ends])

    def _solve_cases(self) -> None:
        """`columns` holds, for each case that comes out, how much of each column of the loads is in it."""
        acting = [burden for body in self.tree.order for burden in self.burdens[body]]
        count = len(self.cases.names)
        loads = self.frame.no_loads(count + bool(self.structure.seats))
        for burden in acting:
            self.frame.add(loads, burden)
        self.columns, self.origins = np.eye(loads.shape[2], count), list(range(count))
        if self.resting is None:
            solved = self.frame.solve(loads @ self.columns if loads.shape[2] > count else loads)
            self.wrenches, motions, left = solved.wrenches, solved.motions, solved.left
        else:
            states = self._rest(self.resting, loads, acting)
            self.wrenches, motions, left = (
                np.stack([getattr(state, name) for state in states], -1) for name in ("wrenches", "motions", "left")
            )
            self.seatings = [state.seating for state in states]
        self.loads = loads @ self.columns if self.structure.seats else loads
        size = np.maximum(sizes(self.loads).sum(0), 1e-12)
        self.wrenches[np.abs(self.wrenches) < 1e-9 * size * np.repeat([1, LEVER], 3)[:, None]] = 0
        self.path.residual = float((sizes(left) / size).max())
        self.path.work_out_fields = partial(
            fields_of,
            self.frame,
            self.held_solids,
            self.beams,
            acting,
            self.columns,
            self.links,
            self.wrenches,
            motions,
        )

    def _rest(self, resting: Resting, loads: Array, acting: Sequence[Burden]) -> list[Rested]:
        pressed = resting.pressed(acting, loads.shape[2])
        names, columns, states = list[str](), list[Array](), list[Rested]()
        self.origins, weighted = [], []
        joints = [self.place[link] for link in self.structure.of_joint.values() if link in self.place]
        for case in progress.each(CARRYING, range(len(self.cases.names))):
            name, column = self.cases.names[case], self.columns[:, case].copy()
            state = resting.solve(self.frame, loads @ column, pressed @ column)
            if not self.cases.weighed[case] and (
                state.seating.pulls.any() or state.seating.sliding.max() > _IDLE_FRICTION
            ):
                column[-1] = 1.0
                state = resting.solve(self.frame, loads @ column, pressed @ column)
                weighted.append(name)
            found = {name: state}
            if joints and resting.standing.any() and not state.seating.pulls.any():
                stuck = resting.gripped(state, resting.solve(self.frame, loads @ column, pressed @ column, stuck=True))
                before, change = (sizes(w[joints, :, None]) for w in (state.wrenches, stuck.wrenches - state.wrenches))
                if (
                    change > _GRIP_MATTERS * (before + _GRIP_MATTERS * before.max()) + 1e-3 * state.seating.pushes.sum()
                ).any():
                    found[str(tr("{case} (no slip)", case=name))] = stuck
            names += found
            states += found.values()
            columns += [column] * len(found)
            self.origins += [case] * len(found)
        if weighted:
            self.path.warn(
                tr("the parts' own weight is added to {cases}, since it holds them down", cases=some(weighted))
            )
        self.path.cases, self.columns = names, np.array(columns).T
        return states

    def wrench(self, index: int) -> Array:
        """(6, cases), of a link of the structure."""
        if index in self.place or self.resting is None:
            return self.wrenches[self.place[index]]
        return self.resting.wrench(index, self.wrenches)

    def carried(self, at: Array, wrench: Array, cyclic: bool = True) -> Loads:
        count, cycles = len(self.path.cases), self.cases.cycles[self.origins]
        scalars = {"cycles": cycles} if cyclic and cycles.any() else {}
        return Loads(
            self.path.cases, wrench[:3].T, wrench[3:].T, np.tile(at, (count, 1)), scalars, np.ones(count, bool)
        )

    def _give_to_joints(self) -> None:
        structure, path = self.structure, self.path
        path.held = [part.name if (part := structure.solids[body]) else None for body in self.tree.order]
        position = {body: index for index, body in enumerate(self.tree.order)}
        for joint, index in structure.of_joint.items():
            link = structure.links[index]
            if link.first not in self.held:
                continue
            # Nothing in a contact tires, so a load's cycles do not concern it.
            path.loads[joint] = self.carried(link.at, self.wrench(index), cyclic=index not in structure.seats)
            if index in structure.seats:
                site = replace(structure.seats[index], carried=self._hold([index]))
                path.settled[joint] = replace(self.joints[joint], site=site, laid_out=[])
            elif isinstance(weld := self.joints[joint].site, WeldSite) and len(weld.parts) == 1:
                path.remarks[joint].append(tr("its solid is taken as cut here, so its seams alone carry the member"))
            if link.first not in self.grounded:
                path.estimates.add(joint)
                path.remarks[joint].append(tr("its parts are masses, taken as held wherever they touch the others"))
            if index in self.redundant:
                path.estimates.add(joint)
                path.remarks[joint] += [] if index in structure.seats else [ESTIMATE]
            if cut := self.tree.beyond.get(index):
                path.cuts[joint] = cut, position[link.first] == cut.start

    def _hold(self, indices: Sequence[int]) -> Hold:
        assert self.resting is not None
        return Hold.of_rows([self.resting.hold(indices, seating) for seating in self.seatings])

    def _give_to_supports(self) -> None:
        structure, by_footing, feet = self.structure, dict[Footing, Reaction](), defaultdict[Applied, list[int]](list)
        for index, footing in structure.footings.items():
            wrench = carry(structure.links[index].at - footing.at).T @ self.wrench(index)
            force, moment = np.split(0.0 - wrench.T, 2, axis=1)
            new = Reaction(footing.name, footing.part, footing.at, force, moment, index in self.redundant)
            known = by_footing.get(footing)
            by_footing[footing] = (
                replace(known, force=known.force + force, moment=known.moment + moment) if known else new
            )
            if index in structure.seats and footing.support is not None:
                feet[footing.support].append(index)
        self.path.reactions = list(by_footing.values())
        self.path.floors = [self._floor(support, indices) for support, indices in feet.items()]

    def _floor(self, support: Applied, feet: Sequence[int]) -> Joint:
        sites = [self.structure.seats[index] for index in feet]
        points, normals = (np.concatenate([getattr(site, name) for site in sites]) for name in ("points", "normals"))
        middle = points.mean(0)
        site = ContactSite(
            sides=(tuple(dict.fromkeys(site.sides[0][0] for site in sites)), ()),
            position=point(middle),
            points=points,
            normals=normals,
            weights=np.ones(len(points)),
            carried=self._hold(feet),
        )
        wrench = np.sum([carry(self.structure.links[i].at - middle).T @ self.wrench(i) for i in feet], axis=0)
        typed = {key: value for key, value in support.typed.items() if key == "friction"}
        return Joint(support.name, kind_named("contact"), typed, self.carried(middle, wrench, False), site, self.model)
