"""The one path from a joint's inputs to its result, with the guards against a wrong pass that hold for every kind."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings, Verdict
from mecajoints.errors import InputError, MecaJointsError, NotCheckable, PickError
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.nearest import loaded_sides, on_second_side
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.scale import scale_hints
from mecajoints.geometry.site import Site
from mecajoints.joints.base.inputs import Section
from mecajoints.joints.base.kind import COMPONENTS, Kind, Layout, Member
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import MadeOf, Values
from mecajoints.language import Text, tr
from mecajoints.vectors import Array

# A component below this share of its load case comes from rounded coordinates, and is not a load.
NEGLIGIBLE = 1e-3
_LEVER = 100.0  # mm, to compare moments with forces
_NO_LOAD = Loads.of_rows([{"name": ""}])
_HOLLOWS = ("bore", "pin_bore")  # the sizes that make a part stronger by being smaller
_EITHER_SIDE = tr(
    "a load's point does not show which side it acts on, so the worse counts: put the point on a part, or "
    "choose the side (loaded_side)"
)


@dataclass(frozen=True, eq=False)
class Joint:
    """A joint ready to be checked. All values are plain."""

    name: str
    kind: Kind[Any, Any]
    typed: Mapping[str, Any] = field(default_factory=dict)
    loads: Loads = field(default_factory=Loads)
    site: Site | None = None
    model: Model | None = None  # that the site lies in
    picks: tuple[Pick, ...] = ()  # that the site was measured from
    defaults: Mapping[str, Any] = field(default_factory=dict)  # from the preferences, in place of the declared ones
    fault: Text | None = None  # why it cannot even be laid out, such as a lost reference
    obstacles: tuple[Text, ...] = ()  # known reasons why it cannot pass, such as a mechanism in its load path
    remarks: tuple[Text, ...] = ()  # warnings from outside the kind, such as the load path's
    materials: Mapping[str, MadeOf] = field(default_factory=dict)  # of its parts, by the prefix of their inputs
    as_if: bool = False  # judged as if the model had been changed to hold what is typed
    # The last layout, shared with the copies of this joint that differ only in their loads.
    laid_out: list[Any] = field(default_factory=list, repr=False)


def measure(kind: Kind[Any, Any], model: Model, picks: Sequence[Pick]) -> Site:
    """Raises a PickError, also where the geometry kernel gives up."""
    try:
        return kind.measure(model, picks)
    except MecaJointsError:
        raise
    except Exception as error:
        raise PickError(tr("the geometry could not be measured: {cause}", cause=repr(error))) from error


def evaluate(joint: Joint) -> Result[Any, Any]:
    """Never raises for what a user can type: the result is then unchecked, and says why."""
    if joint.fault is not None:
        values = _values(joint)
        return Result(name=joint.name, kind=joint.kind, values=values, loads=joint.loads, reasons=(joint.fault,))
    joint = faced(joint)
    return worse_side([evaluate_on(joint, second) for second in readings(joint)])


def worse_side(results: Sequence[Result[Any, Any]]) -> Result[Any, Any]:
    """Of one joint under each of its `readings`."""
    if len(results) == 1:
        return results[0]
    peaks = [result.governing.utilisation if result.governing else 0.0 for result in results]
    worse = results[int(peaks[1] > peaks[0] * (1 + 1e-6))].with_worst_of(results)
    if abs(peaks[1] - peaks[0]) <= 1e-6 * peaks[0] and results[0].reasons == results[1].reasons:
        return worse
    return replace(worse, warnings=(*worse.warnings, _EITHER_SIDE))


def evaluate_on(joint: Joint, second: Array | None, others: Sequence[Joint] = ()) -> Result[Any, Any]:
    """Under one of its `readings`. With the `others` of its group, its loads are those of the whole."""
    kind, site, values = joint.kind, joint.site, _values(joint)
    loads = joint.loads if len(joint.loads) else _NO_LOAD
    findings = Findings(loads.names)
    findings.reasons += joint.obstacles
    findings.warnings += (*(site.warnings if site else ()), *joint.remarks)
    if site is not None and joint.model is not None:
        findings.warnings += scale_hints([joint.model.part(name) for name in site.parts if name in joint.model])
    layout = actions = refusal = None
    loaded = False
    try:
        values, layout = lay_out(joint, values)
        if others:
            with np.errstate(all="ignore"):
                layout = kind.grouped(Member(values, site, layout), list(map(member_of, others)))
        actions = loads.reduced(layout.centre, layout.axis, second)
        findings.warnings += actions.remarks
        loaded = _screen(kind, values, loads, actions, findings)
        findings.reasons += () if joint.as_if else values.what_ifs
        if loaded and not others and not (kind.sided and values["loaded_side"] != "nearest"):
            _require_one_loaded_body(joint, loads, findings)
        with np.errstate(all="ignore"):  # a NaN is caught where its check is recorded
            kind.check(values, layout, actions, findings)
        # The assembly's loads reach every joint, however little it matters. A typed load is one that it is made for.
        findings.settle_provisos(waive=bool(loads.is_carried.all() and not actions.cyclic.any()))
        _require_checks(actions, findings, loaded)
    except (NotCheckable, InputError) as error:
        refusal = error.text if isinstance(error, InputError) else None
        findings.unchecked(error.text)
    except (ArithmeticError, np.linalg.LinAlgError):
        findings.unchecked(tr("{check} could not be computed from these inputs", check=kind.title))
    findings.settle_provisos(waive=False)
    if not loaded:
        _keep_what_needs_no_load(findings)
    _name_what_is_unused(joint, values, findings)
    result = Result(
        name=joint.name,
        kind=kind,
        values=values,
        loads=joint.loads,
        site=site,
        layout=layout,
        actions=actions if loaded else None,
        checks=tuple(findings.checks.values()),
        figures=tuple(findings.figures.values()),
        reasons=tuple(dict.fromkeys(findings.reasons)),
        warnings=tuple(dict.fromkeys(findings.warnings)),
        assumptions=tuple(dict.fromkeys(findings.assumptions)),
        not_covered=tuple(dict.fromkeys(findings.uncovered)),
        detail=findings.detail,
        refusal=refusal,
    )
    if site is None or second is None or result.case is None:
        return result
    return replace(result, loaded_parts=site.sides[bool(second[result.case] and not loads.is_carried[result.case])])


def _values(joint: Joint) -> Values:
    return Values(joint.kind.all_inputs, joint.typed, joint.defaults, joint.materials)


def lay_out(joint: Joint, values: Values | None = None) -> tuple[Values, Layout]:
    """The first step of `evaluate` alone. Raises NotCheckable or InputError, leaving in `values` what was found."""
    key = [joint.kind, joint.site, dict(joint.typed), dict(joint.defaults), dict(joint.materials)]
    last = joint.laid_out
    if not (last and last[0] is key[0] and last[1] is key[1] and last[2:5] == key[2:]):
        values = values or _values(joint)
        with np.errstate(all="ignore"):
            layout = joint.kind.prepare(values, joint.site)
        for name in joint.kind.held_to_model:
            values.hold_to_model(name)
        for name in _HOLLOWS:
            if name in values.declared:
                values.hold_to_model(name, least=True)
        last[:] = [*key, values, layout]
    return last[5].copy(), last[6]


def member_of(joint: Joint) -> Member:
    values, layout = lay_out(joint)
    return Member(values, joint.site, layout)


def _loaded_side(joint: Joint) -> str:
    return joint.typed.get("loaded_side") or joint.defaults.get("loaded_side") or "nearest"


def faced(joint: Joint) -> Joint:
    """Where holes are in one part only, the points of the loads may show which of its faces is free."""
    site, loads = joint.site, joint.loads
    if not (isinstance(site, HoleSite) and site.lone and len(loads)):
        return joint
    directed = loads.force.any(1) | loads.moment.any(1) | ~np.isnan(loads.at[:, 0])
    if not (directed | loads.is_carried).any():  # a tension pulls, whichever face is free
        found = site.facing(-np.array(site.stacks[0].axis))
    elif _loaded_side(joint) == "nearest":
        found = site.loaded_at(loads.at[directed & ~loads.is_carried])
    else:
        found = site
    return joint if found is site else replace(joint, site=found)


def readings(joint: Joint) -> list[Array | None]:
    """Which of its loads act on the second side; and once more, the other way, if that is in doubt for any."""
    loads, side = joint.loads if len(joint.loads) else _NO_LOAD, _loaded_side(joint)
    if not joint.kind.sided:
        return [None]
    if side != "nearest" or joint.site is None or joint.model is None or loads.is_carried.all():
        return [np.full(len(loads), side == "second")]
    points = np.where(loads.is_carried[:, None], np.nan, loads.at)
    second, doubtful = loaded_sides(_parts(joint.site, joint.model), points, joint.model)
    doubtful &= ~loads.is_carried & (loads.force.any(1) | loads.moment.any(1))
    return [second, second ^ doubtful] if doubtful.any() else [second]


def _parts(site: Site, model: Model) -> tuple[list[Part], list[Part]]:
    first, second = ([model.part(name) for name in side] for side in site.sides)
    return first, second


def _require_one_loaded_body(joint: Joint, loads: Loads, findings: Findings) -> None:
    """A load on one plate of a splice does not reach the seams or the fasteners of the other plate."""
    site, points = joint.site, loads.at[~loads.is_carried]
    if site is None or joint.model is None:
        return
    for side, holders in enumerate(site.holders):
        if len(holders) > 1 and (
            np.isnan(points).any() or (on_second_side(_parts(site, joint.model), points) == side).any()
        ):
            findings.unchecked(
                tr(
                    "{parts} each hold a share of it, and a load on one does not reach the others: make one joint "
                    "for each, or put the load's point on the part that they hold",
                    parts=site.sides[side],
                )
            )


def _screen(kind: Kind[Any, Any], values: Values, loads: Loads, actions: Actions, findings: Findings) -> bool:
    """Whether the joint has a load. No component of one is ever dropped in silence."""
    if not (
        np.isfinite(actions.force).all() and np.isfinite(actions.moment).all() and np.isfinite(actions.cycles).all()
    ):
        raise InputError(tr("a load is not a finite number"))
    if not (actions.force.any() or actions.moment.any() or loads.is_carried.any()):
        if not findings.reasons:
            findings.unchecked(tr("no load"))
        return False
    carries, borne_elsewhere = kind.carried(values)
    if set(carries) == set(COMPONENTS):
        return True
    sizes = {
        name: np.abs(getattr(actions, name)) / (_LEVER if name in ("torque", "bending") else 1) for name in COMPONENTS
    }
    floor = NEGLIGIBLE * np.max(list(sizes.values()), axis=0) + 1e-9
    present = [name for name in COMPONENTS if (sizes[name] > floor).any()]
    for name in present:
        if name in borne_elsewhere:
            findings.not_covered(borne_elsewhere[name])
        elif name not in carries:
            case = actions.names[int(np.argmax(sizes[name] > floor))]
            findings.unchecked(
                tr('this kind of joint is not checked under {load}, as in "{case}"', load=COMPONENTS[name], case=case)
            )
    if present and not set(present) & set(carries) and not loads.is_carried.any():
        findings.unchecked(tr("no load has a component that this joint carries"))
    return True


def _require_checks(actions: Actions, findings: Findings, loaded: bool) -> None:
    checks = findings.checks.values()
    if loaded and actions.cyclic.any() and not any(check.fatigue for check in checks):
        findings.unchecked(tr("a load has cycles, and this method does not check fatigue"))
    if not findings.reasons and all(check.rule for check in checks):
        findings.unchecked(tr("no strength check applies"))


def _name_what_is_unused(joint: Joint, values: Values, findings: Findings) -> None:
    static = bool(findings.checks) and not findings.reasons and not any(c.fatigue for c in findings.checks.values())
    for key in joint.typed:
        declaration = values.declared[key]
        if not values.applies(key):
            findings.warn(tr("{label} ({key}) is not used with these choices", label=declaration.label, key=key))
        elif static and declaration.section is Section.FATIGUE:
            findings.warn(
                tr("{label} ({key}) is not used: the loads are taken as steady", label=declaration.label, key=key)
            )


def _keep_what_needs_no_load(findings: Findings) -> None:
    """With no load there is no verdict either way; what is already wrong is still said."""
    for check in findings.checks.values():
        if check.verdict is Verdict.FAIL:
            findings.warn(tr("{check} is not met, whatever the load", check=check.title))
    findings.checks = {}
    findings.figures = {key: figure for key, figure in findings.figures.items() if not figure.by_load}
