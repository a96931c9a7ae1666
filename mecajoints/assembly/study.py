"""Checking all the joints of one model together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mecajoints.assembly.doubts import Doubt
from mecajoints.assembly.load_path import LoadPath, solve
from mecajoints.assembly.loading import Applied
from mecajoints.checks.findings import Verdict, overall
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr


@dataclass(frozen=True, eq=False)
class Study:
    model: Model | None
    given: tuple[Joint, ...]  # as the user gave them
    joints: tuple[Joint, ...]  # the same, with what the load path brings to each
    results: tuple[Result[Any, Any], ...]
    applied: tuple[Applied, ...] = ()
    path: LoadPath | None = None
    parts: tuple[Part, ...] = ()  # all of the model's, the ignored too, with what their joints show of them
    doubts: tuple[Doubt, ...] = ()
    floors: tuple[Result[Any, Any], ...] = ()  # sliding and tipping over, named after each support that is a floor

    @property
    def verdict(self) -> Verdict:
        return overall([result.verdict for result in self.results])

    @property
    def warnings(self) -> list[Text]:
        """Those that concern the whole, and no one joint."""
        return list(self.path.warnings) if self.path else []

    @property
    def worst_first(self) -> list[Result[Any, Any]]:
        return sorted(self.results, key=lambda result: result.severity)

    def require_sound_input(self) -> None:
        """Raise an InputError for what a document would show as unchecked, but a job must refuse."""
        if self.path is not None and self.path.refusal is not None:
            raise InputError(self.path.refusal)
        for result in self.results:
            if result.refusal is not None:
                with located(tr('{table} "{name}"', table=tr("joint"), name=result.name)):
                    raise InputError(result.refusal)


def study(
    joints: Sequence[Joint], model: Model | None = None, applied: Sequence[Applied] = (), before: Study | None = None
) -> Study:
    """A joint that is the very object it was in the study `before`, under the same loads, keeps its result."""
    path = solve(joints, model, applied) if model is not None else None
    known = dict(zip(before.given, zip(before.joints, before.results, strict=True), strict=True)) if before else {}
    loaded, results = [], []
    for index, given in enumerate(joints):
        joint = given if path is None else _loaded(given, index, path)
        earlier = known.get(given)
        joint, result = earlier if earlier and _same_loading(joint, earlier[0]) else (joint, evaluate(joint))
        loaded.append(joint)
        results.append(result)
    return Study(
        model,
        tuple(joints),
        tuple(loaded),
        tuple(results),
        tuple(applied),
        path,
        tuple(model.all_parts if model else ()),
    )


def _loaded(joint: Joint, index: int, path: LoadPath) -> Joint:
    return replace(
        joint,
        loads=joint.loads + path.loads.get(index, Loads()),
        obstacles=(*joint.obstacles, *path.obstacles.get(index, ())),
        remarks=(*joint.remarks, *path.remarks.get(index, ())),
    )


def _same_loading(one: Joint, other: Joint) -> bool:
    if one is other:
        return True
    if (one.obstacles, one.remarks, list(one.loads.names)) != (other.obstacles, other.remarks, list(other.loads.names)):
        return False
    columns = [(j.loads.force, j.loads.moment, j.loads.scalar("cycles")) for j in (one, other)]
    return all(np.allclose(a, b, rtol=1e-7, atol=0) for a, b in zip(*columns, strict=True))
