"""The wall that a part stands on, which may give way before the weld or crowd the load into part of it."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import Term, given
from mecajoints.checks.welds import wall
from mecajoints.checks.welds.beads import strip_of
from mecajoints.checks.welds.fatigue import Curve
from mecajoints.checks.welds.field import Loading
from mecajoints.checks.welds.parent import VON_MISES
from mecajoints.checks.welds.path import square_to
from mecajoints.checks.welds.throat import equivalent_stress, throat_at
from mecajoints.errors import NotCheckable
from mecajoints.geometry.seams import Landing, Tube
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld import sections
from mecajoints.joints.weld.figures import level_axes
from mecajoints.joints.weld.inputs import EUROCODE
from mecajoints.joints.weld.layout import Weld, WeldLayout
from mecajoints.joints.weld.steel import Metals
from mecajoints.language import tr
from mecajoints.vectors import Array, cross, unit

_ON_END = 0.5  # cosine between the joint's axis and the tube's, past which the part is not on a face
_ROUND = 0.82  # of the box round it: a circle is 0.785 as long, a tube with rounded corners 0.85 or more
_ONE_OUTSTAND = 3.5  # times fy t²: half of what EN 1993-1-8, 4.10 grants the two outstands of an I section
# A face that is about to fold has an elastic peak of several times its yield strength.
_HOT_SPOT, _HOT_SPOT_CLASS = 4.0, 90.0


def check_wall(findings: Findings, values: Values, layout: WeldLayout, metals: Metals, actions: Actions) -> None:
    tube = _tube_under(layout.welds)
    tube_axis = np.array(tube.axis) if tube else None
    form, loaded = values.get("wall_form"), bool(actions.force.any() or actions.moment.any())
    stands = all(weld.stands for weld in layout.welds)
    if form == "flange":
        if not (stands and loaded and _check_flange(findings, values, layout, metals, actions)):
            findings.not_covered(tr("bending of the unstiffened flange, which crowds the load into part of the weld"))
    elif form in wall.SLENDEREST and stands and (tube_axis is None or _on_one_face(values, layout, tube_axis)):
        if loaded:
            _check_tube(findings, values, layout, metals, actions, tube_axis)
    elif form in wall.SLENDEREST:
        findings.not_covered(tr("failure of the tube's wall (EN 1993-1-8, chapter 7)"))
        findings.warn(tr("The part stands on a tube's wall, which is checked for punching only and may fail first"))
    elif any(weld.seam.landing is not Landing.PLAIN for weld in layout.welds):
        findings.assume(tr("The wall under the part is stiffened, or is checked elsewhere"))


def require_lasting_wall(findings: Findings, values: Values, metals: Metals, cycles: Array) -> None:
    """A tube's face cracks at hot spots that no nominal stress shows. A rough estimate tells where they matter."""
    check, partial_factor = findings.checks.get("weld.wall"), values.get("fatigue_factor")
    if check is None or partial_factor is None:
        return
    ranges = _HOT_SPOT * float(metals.elastic_limit(metals.parts[1])) * check.ratios * (cycles > 0)
    curve = Curve(_HOT_SPOT_CLASS / partial_factor)
    if ranges.max() > curve.knee_stress and cycles @ curve.damage(ranges) > 1:
        findings.unchecked(tr("the tube's wall flexes enough to crack, which needs a check by hot-spot stress"))


def _tube_under(welds: Sequence[Weld]) -> Tube | None:
    seams = sorted((w.seam for w in welds if w.seam.landing is Landing.HOLLOW_WALL), key=lambda seam: -seam.length)
    return next((seam.tubes[1] for seam in seams if seam.tubes[1]), None)


def offer_wall(values: Values, welds: Sequence[Weld]) -> None:
    if tube := _tube_under(welds):
        values.measured("wall_form", "round" if tube.round else "rectangular")
        values.measured("wall_width", tube.width)
        values.measured("wall_height", tube.height)
        return
    if values.is_typed("web_width"):
        values.assumed("wall_form", "flange")
    elif any(weld.seam.landing is Landing.OPEN_FLANGE for weld in welds):
        values.measured("wall_form", "flange")
    elif values.is_typed("wall_width"):
        values.assumed("wall_form", "rectangular")
    if values.get("wall_form") == "rectangular":
        values.assumed("wall_height", values.get("wall_width"), tr("a square tube"))
    elif values.get("wall_form") == "stiff":
        values.rule_out("wall_width")


def _on_one_face(values: Values, layout: WeldLayout, axis: Array) -> bool:
    """Rather than on the tube's end, or across several tubes."""
    sideways = cross(layout.axis, axis)
    return float(abs(axis @ layout.axis)) < _ON_END and _extent(layout, unit(sideways)) <= 1.1 * values["wall_width"]


def _extent(layout: WeldLayout, direction: Array) -> float:
    """Of the part's footprint; a lone seam stands for the wall behind it."""
    points = np.concatenate([weld.path.points for weld in layout.welds])
    return max(float(np.ptp(points @ direction)), 1.0 if len(layout.welds) > 1 else layout.welds[0].wall or 1.0)


def _check_tube(
    findings: Findings, values: Values, layout: WeldLayout, metals: Metals, actions: Actions, axis: Array | None
) -> None:
    form, normal, first = values["wall_form"], np.array(layout.axis), layout.welds[0]
    tube = wall.Wall(
        values.term("wall_width", "d_0" if form == "round" else "b_0"),
        values.term("other_thickness", "t_0"),
        metals.elastic_limit(metals.parts[1]),
    )
    sizes = [values["wall_width"], *([] if form == "round" else [values["wall_height"]])]
    if min(sizes) <= 2 * float(tube.thickness):
        raise NotCheckable(tr("the tube is no wider than its two walls"))
    if axis is None:  # with no model, the tube may run either way that the part fits on it
        ways = list(level_axes(layout, normal))
        ways = [way for way in ways if _extent(layout, cross(normal, way)) <= sizes[0] + 0.01] or ways
    else:
        ways = [square_to(axis, normal)]
    for along in ways:
        sideways = cross(normal, along)
        across, length = min(_extent(layout, sideways), float(tube.width)), _extent(layout, along)
        is_round = first.seam.closed and _girth(first.path.points, normal) < _ROUND * 2 * (across + length)
        part = wall.Footprint(given("b_1", across, "mm"), given("h_1", length, "mm"), is_round)
        in_plane, out_of_plane = (
            np.where(actions.undirected, actions.bending, actions.moment @ about) for about in (sideways, along)
        )
        loads = wall.Loads(actions.axial, in_plane, out_of_plane, actions.undirected)
        if form == "round":
            wall.check_round(findings, loads, part, tube)
            findings.not_covered(tr("the uneven load that a tube's flexible face puts on the weld"))
        else:
            modulus = given("E", metals.parts[1].modulus, "MPa")
            wall.check_rectangular(findings, loads, part, tube, values.term("wall_height", "h_0"), modulus)
            _check_crowding(findings, layout, metals, actions, along, partial(wall.share_on_tube, tube), "7.5.2")
    findings.assume(tr("The tube runs on past the joint, and its own stress is under 40 % of its yield strength"))
    findings.assume(tr("No other part presses on the tube opposite the joint"))
    if max(sizes) > wall.SLENDEREST[form] * float(tube.thickness) + 0.01:
        cause = tr("the tube is over {limit} thicknesses wide, beyond EN 1993-1-8", limit=wall.SLENDEREST[form])
        if metals.method in EUROCODE:
            findings.out_of_range(tr('{cause}: use the method "allowable"', cause=cause))
        else:
            findings.warn(tr("The wall may deflect too much: {cause}", cause=cause))


def _girth(points: Array, normal: Array) -> float:
    """As seen along the normal, since a saddle is longer than its tube is round."""
    steps = np.diff(points, axis=0)
    return float(np.linalg.norm(steps - np.outer(steps @ normal, normal), axis=1).sum())


def _check_flange(findings: Findings, values: Values, layout: WeldLayout, metals: Metals, actions: Actions) -> bool:
    """Whether it could be checked. Where its web is not known, only a load too small to bend it may pass."""
    thickness, strength = values.term("other_thickness", "t_f"), metals.elastic_limit(metals.parts[1])
    longest = max(_extent(layout, direction) for direction in level_axes(layout, np.array(layout.axis)))
    if values.get("web_width") is not None:
        crossing = given("b_p", min(longest, values.get("wall_width") or longest), "mm")
        flange, web = wall.Wall(crossing, thickness, strength), values.term("web_width", "b_w")
        _check_crowding(findings, layout, metals, actions, None, partial(wall.share_on_flange, flange, web=web), "4.10")
        findings.assume(tr("The part lies across the flange of an I section, centred on its web"))
        findings.not_covered(tr("crushing and buckling of the web behind the flange"))
        return True
    if (np.abs(actions.axial) + 2 * actions.bending / longest).max() > _ONE_OUTSTAND * float(strength * thickness**2):
        findings.unchecked(
            tr('the unstiffened flange may fold under this load: type web_width, or stiffen it (wall_form = "stiff")')
        )
    return False


def _check_crowding(
    findings: Findings,
    layout: WeldLayout,
    metals: Metals,
    actions: Actions,
    stiff: Array | None,
    share_of: Callable[[Term, Term], Term],
    clause: str,
) -> None:
    """The throat and the attached part once more, with only the effective width of the seams that cross the wall."""
    centre, normal, loading = np.array(layout.centre), np.array(layout.axis), Loading.of(actions)
    strength, source = metals.elastic_limit(metals.parts[0]), f"EN 1993-1-8, {clause}"
    longest = max(layout.welds, key=lambda weld: weld.path.length)
    thickness = longest.wall or metals.values["thickness"]

    share = share_of(given("t_1", thickness, "mm"), strength)
    findings.figure("effective_share", tr("Share of a crossing seam that bears"), share)
    if strips := sections.standing_section(layout, plastic=True):
        stress = equivalent_stress(wall.crowded(strips, centre, normal, stiff, float(share)).worst(loading, VON_MISES))
        title = tr("Attached part, on its effective width")
        findings.check("weld.effective_parent", title, stress, strength, source, confirmed=False)
    rooted = sections.stations(layout.field, layout.beads, lambda bead: bead.type.has_root)
    if rooted.any():
        # A weld that is thinner than its wall yields first, and so spreads the load further.
        throats = float(layout.field.widths.max()) * (1 if longest.twin is None else 2)
        share, criterion = share_of(given("t_1", min(thickness, throats), "mm"), strength), metals.criterion()
        findings.figure("effective_throat_share", tr("Share of its throat that bears"), share)
        field = wall.crowded(list(map(strip_of, layout.beads)), centre, normal, stiff, float(share)).only(rooted)
        peak = field.worst(loading, criterion.weights(field.widths))
        stress, limit = equivalent_stress(peak, criterion.shear_weight), criterion.limit(throat_at(field, peak))
        title = tr("Weld throat, on its effective width")
        findings.check("weld.effective_throat", title, stress, limit, source, confirmed=False)
