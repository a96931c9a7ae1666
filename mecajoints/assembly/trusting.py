"""Which of the solved loads can be trusted. A doubt stays local: it withholds only the verdicts it could change."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from mecajoints.assembly import kinematics
from mecajoints.assembly.burdens import BENEATH, Rider, forces_on, weight_at
from mecajoints.assembly.doubts import MATTERS, Doubt, Remedy, Risk, is_trifling, that_matter
from mecajoints.assembly.links import GROUND, LEVER, Burden, carry, sizes
from mecajoints.geometry.parts.part import USUAL_MATERIAL, PartForm, PartRole
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.language import Text, some, tr
from mecajoints.standards.materials import substance
from mecajoints.vectors import Array

if TYPE_CHECKING:
    from mecajoints.assembly.solving import Solver

_UNBALANCED = 0.005  # of the loads that drive a free motion, such as the torques into and out of a shaft
_OFF_CENTRE = 0.5  # mm; a keyway moves a hub's centre of mass by less
_LIGHT = 0.05  # of the assembly's mass: with more than this held by nothing, the whole does not pass
_MOST_WAYS = 4


class Trust:
    def __init__(self, solver: "Solver") -> None:
        self.solver, self.structure, self.path, self.frame = solver, solver.structure, solver.path, solver.frame
        self.risks: list[Risk] = []
        self.size = sizes(solver.loads).sum(0)

    def judge(self) -> None:
        if self.solver.resting is not None:
            self.solver.resting.close_all(self.frame)
        self._strays()
        self._unread()
        self._failed_parts()
        self._mechanisms()
        self._unknown_shares()
        self._weigh_risks()

    def _within(self, bodies: Collection[int]) -> list[int]:
        return [
            joint for joint, index in self.structure.of_joint.items() if self.structure.links[index].first in bodies
        ]

    def _way(self, body: int, place: Array, wrench: Array) -> tuple[Array, Array]:
        """How a (6, cases) wrench about a place, put on one body, spreads. Its few shapes are solved, not each case."""
        scale = np.repeat([1.0, LEVER], 3)[:, None]
        shapes, strengths, shares = np.linalg.svd(wrench / scale, full_matrices=False)
        kept = max(1, int((strengths > 1e-6 * strengths[0]).sum()))
        loads = self.frame.no_loads(kept)
        self.frame.add(loads, Burden(body, place[None], (scale * shapes * strengths)[None, :, :kept], np.eye(kept)))
        return self.frame.solve(loads).wrenches, shares[:kept]

    def _strays(self) -> None:
        """Parts that no joint holds. Their load is put on what they touch, but all of it may go any one way."""
        solver, path = self.solver, self.path
        for rider in solver.idle:
            path.block(self._within(rider.bodies), tr("nothing holds {parts}", parts=some(rider.names)))
        owner = {name: rider for rider in solver.strays for name in rider.names}
        for rider, (resultant, about, typed) in solver.strays.items():
            remedies = self._remedies(rider)
            reason = tr("nothing holds {parts}: {remedy}", parts=some(rider.names), remedy=_ADVICE[remedies[0]])
            within = self._within(rider.bodies)
            if all(self.structure.parts[name].role.value is not PartRole.STRUCTURE for name in rider.names):
                reason = tr(
                    "a load is put on the fastener {parts}: put it on the part that it holds", parts=some(rider.names)
                )
                remedies = (Remedy.MASS,)
                within += [
                    j
                    for j, joint in enumerate(solver.joints)
                    if joint.site and set(joint.site.hardware) & set(rider.names)
                ]
            path.block(within, reason)
            path.incomplete |= typed
            wrench = resultant @ solver.columns
            ways = [self._way(body, about, wrench) for body in self._carriers(rider, owner)] if wrench.any() else []
            self.risks.append(Risk(Doubt(tuple(rider.names), reason, remedies, tuple(within)), ways))
        masses = {name: part.mass.value for name, part in self.structure.parts.items()} if owner else {}
        weighs = any(each.factors @ solver.columns.any(1) for each in solver.cases.inertia)
        path.incomplete |= weighs and sum(masses[name] for name in owner) > _LIGHT * sum(masses.values())

    def _carriers(self, rider: Rider, owner: dict[str, Rider]) -> list[int]:
        """The held bodies that it lies on, be it through other strays."""
        found, perches = dict[int, float](), list(rider.perches)
        for perch in perches:
            body = self.structure.body_at(perch.carrier, perch.points)
            if body in self.solver.held:
                found[body] = found.get(body, 0.0) + float(perch.weights.sum())
            elif perch.carrier in owner:
                perches += [other for other in owner[perch.carrier].perches if other not in perches]
        return sorted(found, key=lambda body: -found[body])[:_MOST_WAYS]

    def _remedies(self, rider: Rider) -> tuple[Remedy, ...]:
        gap = min(perch.gap for perch in rider.perches)
        if gap > WIDEST_GAP:
            return Remedy.IGNORE, Remedy.MASS
        rests = any(p.normals is not None and (p.normals @ self.solver.up > BENEATH).any() for p in rider.perches)
        parts = [self.structure.parts[name] for name in rider.names]
        stock = any(part.form.value is not PartForm.OTHER and part.material.value.is_metal for part in parts)
        likeliest = Remedy.REST if rests else Remedy.WELD if stock else Remedy.MASS
        return likeliest, *(remedy for remedy in Remedy if remedy is not likeliest)

    def _unread(self) -> None:
        """Shells, meshes and missing files that were given no mass: only the most that they could weigh is known."""
        solver, path = self.solver, self.path
        inertia = [replace(each, factors=each.factors @ solver.columns) for each in solver.cases.inertia]
        for item in solver.model.unread if any(each.factors.any() for each in inertia) else ():
            if item.mass is not None and item.box is not None:
                continue
            reason = tr("the weight of {part} is not known: give it a mass, or ignore it", part=item.name)
            if item.box is None or item.volume is None:
                reason = tr("the weight of {part} is not known: mend the model, or ignore it", part=item.name)
                path.doubts.append(Doubt((item.name,), reason, (Remedy.IGNORE,), tuple(path.loads)))
                path.block(list(path.loads), reason)
                path.incomplete = True
                continue
            forces = forces_on(item.volume * substance(USUAL_MATERIAL).density, inertia)
            centre = np.mean(item.box, axis=0)
            wrench = weight_at(GROUND, centre[None], forces).about(centre)
            ways = [self._way(body, centre, wrench) for body in solver.under(np.array(item.box))[:_MOST_WAYS]]
            path.warn(reason)
            self.risks.append(Risk(Doubt((item.name,), reason, (Remedy.IGNORE,)), ways))

    def _failed_parts(self) -> None:
        """A part whose shape is out of date may weigh, and reach, anything."""
        structure = self.structure
        carriers = {name: p.carrier for rider in self.solver.riders for name in rider.names for p in rider.perches}
        for name, part in structure.parts.items():
            if part.source.fault is not None and any(
                self.solver.burdens[b] or b in self.solver.held for b in structure.bodies[name]
            ):
                while structure.bodies[name][0] not in self.solver.grounded and name in carriers:
                    name = carriers[name]
                self.path.block(self._carrying(set(structure.bodies[name])), part.source.fault)
                self.path.incomplete = True

    def _carrying(self, bodies: Collection[int]) -> list[int]:
        """The joints that a load on these bodies may pass through."""
        structure, tree = self.structure, self.solver.tree
        clusters = kinematics.Clusters((k.first, k.second) for k in structure.links if k.first and k.second)
        shaken, before = {clusters.of(body) for body in bodies}, np.cumsum([0, *(b in bodies for b in tree.order)])
        return [
            joint
            for joint, index in structure.of_joint.items()
            if clusters.of(structure.links[index].first) in shaken
            and not ((cut := tree.beyond.get(index)) and before[cut.stop] == before[cut.start])
        ]

    def _mechanisms(self) -> None:
        solver, structure, path, frame = self.solver, self.structure, self.path, self.frame
        driven, idle, stops = set[int](), set[int](), []
        for place, mechanism in enumerate(solver.mechanisms, len(solver.place)):
            nodes = [node for node, body in enumerate(frame.bodies) if body in mechanism.motions]
            twists, loads = np.array([mechanism.motions[frame.bodies[node]] for node in nodes]), solver.loads[nodes]
            motions = carry(frame.places[nodes] - mechanism.origin) @ twists[..., None]
            work = (motions * loads).sum(1)
            turning = np.linalg.norm(twists[:, 3:], axis=1)[:, None] * np.linalg.norm(loads[:, :3], axis=1)
            noise = 1e-5 * sizes(loads) * np.linalg.norm(motions[:, :3], axis=1) + _OFF_CENTRE * turning
            slack = (_UNBALANCED * np.abs(work) + noise).sum(0) + 1e-9
            is_driven = (np.abs(work.sum(0)) > slack).any()
            (driven if is_driven else idle).update(mechanism.motions)
            stops += [place] if is_driven else []
        if idle - driven:
            names = some(structure.names(list(idle - driven)))
            path.warn(tr("{parts} can move, but the loads on them balance", parts=names))
        if not driven:
            return
        path.moving, path.incomplete = structure.names(list(driven)), True
        reason = tr("{parts} can move, and the loads drive them: add a support or a joint", parts=some(path.moving))
        ends = {joint: {structure.links[i].first, structure.links[i].second} for joint, i in structure.of_joint.items()}
        path.block([joint for joint in self._carrying(driven) if ends[joint] & driven], reason)
        # Whatever stops the motion bears on the parts round it, or on the ground.
        around = sorted({body for pair in ends.values() if pair & driven for body in pair - driven} - {GROUND})
        if not around or any(
            np.linalg.norm(solver.wrenches[stop, :3], axis=0).max() > 1e-3 * self.size.max() for stop in stops
        ):
            path.reactions, path.floors = [], []
            path.block([joint for joint in self._carrying(driven) if joint in path.loads], reason)
        for stop in stops if path.reactions else ():
            ways = [self._way(body, solver.links[stop].at, solver.wrenches[stop]) for body in around[:_MOST_WAYS]]
            self.risks.append(Risk(Doubt(tuple(path.moving), reason, ()), ways))

    def _unknown_shares(self) -> None:
        """A joint whose stiffness is a guess must not relieve its neighbours: it may as well carry nothing."""
        solver, structure = self.solver, self.structure
        for joint, index in structure.of_joint.items():
            if index not in solver.place:
                continue
            ties = structure.gathering.get(joint, ())
            split = [side for side in ties if self._is_split(joint, side)]
            guessed = [index, *(tie for side in split for tie in side)] if split or index in structure.unsized else []
            places = np.array([solver.place[link] for link in guessed if link in solver.redundant], dtype=int)
            if len(places) and (wrenches := solver.wrenches[places]).any():
                stiffness = np.array([solver.links[place].stiffness for place in places])
                self.frame.stiffen(places, 1e-9 * stiffness)
                change = self.frame.solve(self.frame.preload(np.zeros_like(solver.loads), places, wrenches)).wrenches
                self.frame.stiffen(places, stiffness)
                change[places] = 0
                name = solver.joints[joint].name
                reason = tr('it shares its load with "{name}", which is unchecked: settle that one first', name=name)
                self.risks.append(Risk(Doubt((), reason, ()), [(change, np.eye(change.shape[2]))]))

    def _is_split(self, joint: int, ties: list[int]) -> bool:
        """The checks see a side as one body, which its parts are only while they pull together."""
        each = np.array([self.solver.wrench(tie) for tie in ties])
        own, total = sizes(each), sizes(each.sum(0))
        parts = self.structure.names([self.structure.links[tie].first for tie in ties])
        floor, carried = 1e-6 * own.max(), self.path.loads.get(joint)
        if carried is None or (own.max(0) <= np.minimum(1.1 * own.mean(0), 1.05 * total) + floor).all():
            return False
        if is_trifling(self.solver.joints[joint], carried, len(ties) * each):
            return False
        if (own.max(0) > 1.05 * total + floor).any():
            self.path.obstacles[joint].append(
                tr("{parts} load one another through it, which is not checked", parts=parts)
            )
            return True
        text = tr("{parts} do not share its load evenly: make sure of the shear planes and thicknesses", parts=parts)
        # Shear planes are counted on the understanding that each takes its share.
        values, site = evaluate(self.solver.joints[joint]).values, self.solver.joints[joint].site
        counted = "shear_planes" in values.declared and not values.is_typed("shear_planes")
        sandwich = counted and (values.get("shear_planes") or 1) > 1
        split = sandwich or (site is not None and any(len(holders) > 1 for holders in site.holders))
        (self.path.obstacles if split else self.path.remarks)[joint].append(text)
        return split

    def _weigh_risks(self) -> None:
        solver, path, stopped = self.solver, self.path, defaultdict[Risk, list[int]](list)
        risks = [risk for risk in self.risks if risk.ways]
        for joint, carried in list(path.loads.items()) if risks else ():
            index = self.structure.of_joint[joint]
            if index in self.structure.seats:
                grave = self._upsetting([index], risks)
            else:
                effects = {risk: risk.effects(solver.place[index]) for risk in risks}
                grave = that_matter(path.settled.get(joint, solver.joints[joint]), carried, effects)
            for risk in grave:
                stopped[risk].append(joint)
        feet = [index for index in self.structure.footings if index in self.structure.seats]
        reasons = tuple(risk.doubt.reason for risk in self._upsetting(feet, risks)) if feet else ()
        if reasons:
            path.floors = [replace(floor, obstacles=reasons) for floor in path.floors]
        for risk in self.risks:
            if stopped[risk]:
                path.block(stopped[risk], risk.doubt.reason)
            if risk.doubt.remedies:
                path.doubts.append(replace(risk.doubt, joints=(*risk.doubt.joints, *stopped[risk])))
        path.doubts.sort(key=lambda doubt: -len(doubt.joints))

    def _upsetting(self, contacts: Sequence[int], risks: Sequence[Risk]) -> list[Risk]:
        """The risks that could much change the load on all that these contacts' bodies stand on."""
        resting = self.solver.resting
        assert resting is not None
        groups = [resting.seats.groups[resting.spans[index].start] for index in contacts]
        own = np.flatnonzero(np.isin(resting.seats.groups, groups))
        offsets = resting.seats.points[own] - resting.seats.points[own].mean(0)
        reach = np.repeat([1.0, max(LEVER, float(np.linalg.norm(offsets, axis=1).max()))], 3)[:, None]

        def resultant(wrenches: Array) -> Array:
            whole = (carry(offsets).transpose(0, 2, 1) @ wrenches[resting.places][own]).sum(0)
            return whole / reach

        borne = np.linalg.norm(resultant(self.solver.wrenches), axis=0) + 1e-3 * self.size + 1e-9
        shares = {
            risk: max(
                (np.linalg.norm(resultant(response) @ each, axis=0) / borne).max() for response, each in risk.ways
            )
            for risk in risks
        }
        grave = sorted(risks, key=lambda risk: -shares[risk])[:3] if sum(shares.values()) > 4 * MATTERS else []
        return [risk for risk in grave if shares[risk] >= 0.2 * shares[grave[0]]]


_ADVICE: dict[Remedy, Text] = {
    Remedy.WELD: tr("weld it, or add its joint"),
    Remedy.REST: tr("let it rest on what is under it"),
    Remedy.MASS: tr("make it a mass"),
    Remedy.IGNORE: tr("ignore it, or make it a mass"),
}
