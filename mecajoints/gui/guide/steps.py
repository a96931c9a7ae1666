"""The five steps, and what each still needs. Nothing here needs a window."""

from dataclasses import dataclass
from enum import Enum

from mecajoints import progress, units
from mecajoints.assembly.loading import LOAD, SUPPORT
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import Verdict
from mecajoints.geometry.parts.part import PartRole
from mecajoints.language import Text, some, tr
from mecajoints.origins import Origin
from mecajoints.report.listing import parts_of, total_mass


class Step(Enum):
    PARTS = tr("Parts")
    JOINTS = tr("Joints")
    SUPPORTS = tr("Supports")
    LOADS = tr("Loads")
    RESULTS = tr("Results")

    @property
    def next(self) -> "Step | None":
        return next(iter(list(Step)[list(Step).index(self) + 1 :]), None)


class State(Enum):
    TO_DO = "to do"
    IN_DOUBT = "in doubt"  # begun, and something in it needs a look
    DONE = "done"


@dataclass(frozen=True)
class Status:
    state: State
    text: Text  # what the step needs, or else what it holds
    verdict: Verdict | None = None  # of the results


def statuses(study: Study, system: units.System = "metric") -> dict[Step, Status]:
    found = {Step.PARTS: _parts(study, system), Step.JOINTS: _joints(study)}
    found |= {Step.SUPPORTS: _supports(study), Step.LOADS: _loads(study)}
    waiting = next((status for status in found.values() if status.state is State.TO_DO), None)
    if waiting is not None and study.verdict is Verdict.UNCHECKED:
        return found | {Step.RESULTS: waiting}
    return found | {Step.RESULTS: Status(State.DONE, study.verdict.title, study.verdict)}


def weight_text(study: Study, system: units.System) -> str:
    return units.show(total_mass(parts_of(study)), "kg", system, figures=3)


def _parts(study: Study, system: units.System) -> Status:
    parts = progress.each(tr("Reading the parts"), study.parts)  # a role takes knowing the part's form
    counted = [part for part in parts if part.role.value is not PartRole.IGNORED]
    if not counted:
        return Status(State.TO_DO, tr("The model has no solid that counts. Open or import one."))
    if fault := next((part.source.fault for part in counted if part.source.fault), None):
        return Status(State.IN_DOUBT, fault)
    if unread := [item for item in (study.model.unread if study.model else ()) if item.mass is None]:
        return Status(
            State.IN_DOUBT, tr("Not read as solids: {count}. Give each a mass, or ignore it.", count=len(unread))
        )
    assumed = sum(part.material.origin is Origin.ASSUMED for part in counted)
    text = tr("Parts: {count}, {mass} in all.", count=len(counted), mass=weight_text(study, system))
    return Status(State.DONE, tr("{parts} Materials assumed: {count}.", parts=text, count=assumed) if assumed else text)


def _joints(study: Study) -> Status:
    if not study.results:
        return Status(State.TO_DO, tr("What holds the parts together? Let MecaJoints look for the joints."))
    if broken := next((joint for joint in study.given if joint.fault is not None), None):
        return Status(State.IN_DOUBT, tr("{place}: {cause}", place=broken.name, cause=broken.fault))
    joined = {name for result in study.results for name in result.parts}
    alone = [part.name for part in study.parts if part.role.value is PartRole.STRUCTURE and part.name not in joined]
    if alone and joined and (study.path is None or study.doubts):  # once loaded, the load path knows better
        return Status(State.IN_DOUBT, tr("No joint holds {parts}.", parts=some(alone, 3)))
    return Status(State.DONE, tr("Joints: {count}.", count=len(study.results)))


def _is_loaded_by_hand(study: Study) -> bool:
    """Each joint has loads of its own, and nothing loads the assembly."""
    typed = bool(study.given) and all(len(joint.loads) for joint in study.given)
    return typed and not any(item.role is LOAD for item in study.applied)


def _supports(study: Study) -> Status:
    supports = [item for item in study.applied if item.role is SUPPORT]
    if broken := next((item for item in supports if item.fault is not None), None):
        return Status(State.IN_DOUBT, tr("{place}: {cause}", place=broken.name, cause=broken.fault))
    if supports:
        return Status(State.DONE, tr("Supports: {count}.", count=len(supports)))
    if study.path is not None and study.path.reactions:
        return Status(State.DONE, tr("It is held by its bolts to what is not modelled."))
    if _is_loaded_by_hand(study):
        return Status(State.DONE, tr("None is needed: each joint has loads of its own."))
    return Status(State.TO_DO, tr("How is the assembly held?"))


def _loads(study: Study) -> Status:
    loads = [item for item in study.applied if item.role is LOAD]
    if broken := next((item for item in study.applied if item.role is not SUPPORT and item.fault is not None), None):
        return Status(State.IN_DOUBT, tr("{place}: {cause}", place=broken.name, cause=broken.fault))
    if study.path is not None and study.path.refusal is not None:
        return Status(State.IN_DOUBT, study.path.refusal)
    if any(load["self_weight"] for load in loads):
        return Status(State.DONE, tr("Loads are used as typed, with no factor added."))
    if loads:
        return Status(State.DONE, tr("Its own weight is left out, and no factor is added to the loads."))
    if _is_loaded_by_hand(study):
        return Status(State.DONE, tr("None is needed: each joint has loads of its own."))
    return Status(State.TO_DO, tr("What does the assembly carry?"))
