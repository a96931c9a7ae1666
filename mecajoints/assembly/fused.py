"""Welds within one solid that is fused beyond their seams, so that their share of the load is not known."""

from typing import TYPE_CHECKING

import numpy as np

from mecajoints.assembly.doubts import worst_within
from mecajoints.assembly.links import carry
from mecajoints.geometry.seams import WeldSite
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.language import tr
from mecajoints.vectors import cross

if TYPE_CHECKING:
    from mecajoints.assembly.solving import Solver

_FUSED = tr("its solid is fused beyond it, so its share of the load is not known: pick all the seams round the member")


def bound_fused_welds(solver: "Solver") -> None:
    """One that severs nothing passes if it could bear all the loads on its solid. None fails on such a guess."""
    structure, path = solver.structure, solver.path
    for joint, body in structure.uncut.items():
        site = solver.joints[joint].site
        assert isinstance(site, WeldSite)
        round_it = [
            j for j, k in structure.of_joint.items() if body in (structure.links[k].first, structure.links[k].second)
        ]
        stopped = next((path.obstacles[j][-1] for j in round_it if j not in path.loads), None)
        centre, seam = np.array(site.position), site.seams[0]
        acting = [
            carry(b.points - centre).transpose(0, 2, 1) @ b.wrenches @ b.factors @ solver.columns
            for b in solver.burdens[body]
        ]
        acting += [
            (carry(link.at - centre).T @ wrench)[None]
            for link, wrench in zip(solver.links, solver.wrenches, strict=True)
            if body in (link.first, link.second)
        ]
        if body in solver.held and stopped is None and not path.incomplete:
            # What acts on the body balances, so no cut through it passes more than half of the sum of their sizes.
            halves = np.linalg.norm(np.concatenate(acting).reshape(-1, 2, 3, len(path.cases)), axis=2).sum(0) / 2
            axes = np.array([seam.tangents[0], seam.outward[0], cross(seam.tangents[0], seam.outward[0])])
            carried = solver.carried(centre, np.zeros((6, len(path.cases))))
            if (worst := worst_within(solver.joints[joint], carried, halves, axes)) is not None:
                path.loads[joint] = solver.carried(centre, worst)
                path.estimates.add(joint)
                path.remarks[joint].append(
                    tr("its solid is fused beyond it: it is checked under the most that it could carry")
                )
                continue
        path.obstacles[joint].append(stopped or _FUSED)
    for joint in structure.fused.intersection(path.loads):  # its seams took all, which proves no failure
        checks = evaluate(path.loaded(joint, solver.joints[joint])).checks
        if any(check.utilisation > 1 and not check.rule for check in checks):
            path.block([joint], _FUSED)
