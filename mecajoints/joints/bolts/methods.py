"""Each method's inputs, handed to its mechanics."""

import math
from dataclasses import replace

from mecajoints.checks.actions import Actions
from mecajoints.checks.bolts import allowable, eurocode, preloaded, stripping, tightening
from mecajoints.checks.bolts.pattern import share
from mecajoints.checks.bolts.plies import Ply
from mecajoints.checks.bolts.spare import spare_of
from mecajoints.checks.bolts.tally import Tally
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import PI, Term, given, least, step
from mecajoints.errors import InputError, NotCheckable
from mecajoints.joints.base.materials import require_bearable, require_family
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts import group
from mecajoints.joints.bolts.inputs import ALLOWABLE, EUROCODE, PRELOADED
from mecajoints.joints.bolts.layout import BoltLayout
from mecajoints.joints.bolts.limits import limit, load_case_factor, plate_limits, reversed_cases
from mecajoints.language import tr
from mecajoints.standards import fasteners


def check(values: Values, layout: BoltLayout, actions: Actions, findings: Findings) -> None:
    findings.warnings += layout.remarks
    reversing = reversed_cases(values, actions) if values["method"] == ALLOWABLE else None
    # With no model, or a load that varies, nothing is left to friction or to the bolts' bending.
    steady = reversing is None or values["load_case"] == "I"
    spare = spare_of(layout.bolt, layout.plies) if layout.stacks and layout.pattern.located and steady else None
    alone = (spare.bending, spare.torque) if spare else (0.0, 0.0)
    forces = share(layout.pattern, actions, findings, values["tension_about"] == "edge", reversing, alone)
    tally = findings.detail = Tally(findings, forces.with_prying(values["prying_factor"]))
    if not _check_fit(layout, findings):
        return
    group.state_the_group(values, layout, forces, findings, spare)
    if forces.sheared or forces.pulled:
        group.require_room_for_heads(layout.pattern.whole, layout.bolt.head.width, findings)
    if forces.pulled and values["prying_factor"] == 1:
        findings.not_covered(tr("prying, and bending of the plates under the bolts' tension"))
    elif forces.pulled:
        findings.not_covered(tr("bending of the plates under the bolts' tension"))
        findings.assume(tr("Prying multiplies the tension in the bolts by {factor}.", factor=values["prying_factor"]))
    if not fasteners.is_tabled(layout.bolt.head.form, layout.bolt.thread):
        findings.assume(tr("The head of this size is not in the tables: it is given the proportions of its kind."))
    method = values["method"]
    if method != PRELOADED and not layout.plies and (forces.sheared or forces.pulled):
        findings.unchecked(tr("bearing and punching need the thickness of the plates (thickness)"))
    if forces.sheared and (method == ALLOWABLE or (method == EUROCODE and values["category"] != "C")):
        group.refuse_sliding(layout, forces, findings, spare.grip if spare else 0.0)
        _require_bearing(values, layout, findings, bool(spare and forces.most_shear.max() <= spare.grip))
    {EUROCODE: _eurocode, PRELOADED: _preloaded, ALLOWABLE: _allowable}[method](values, layout, actions, tally)


def _require_bearing(values: Values, layout: BoltLayout, findings: Findings, gripped: bool) -> None:
    """Of bolts that carry shear on their shanks, unless it is so slight as to be `gripped` by friction."""
    bolt, size = layout.bolt, layout.bolt.thread
    if layout.packing > 4 * size.diameter / 3:  # the limit of BS 5950-1, 6.3.2.2
        findings.out_of_range(tr("the bolts bend through {packing} mm of packing", packing=layout.packing), gripped)
    for ply in layout.plies if values["method"] == ALLOWABLE else ():
        if not ply.tapped and eurocode.hole_type(size.diameter, ply.hole) is None:
            findings.out_of_range(
                tr(
                    "the Ø{hole} hole in {part} is too wide for {size} to bear on",
                    hole=ply.hole,
                    part=ply.name,
                    size=size.name,
                )
            )
    screw = layout.screws[0]
    if not bolt.threads_in_shear and screw.length_known and screw.length and layout.plies:
        plain = fasteners.shank_length(bolt.head.form, size, screw.length)
        if plain < layout.plies[0].thickness:
            findings.warn(tr("a stock screw of this length is threaded in the shear plane"))


def _check_fit(layout: BoltLayout, findings: Findings) -> bool:
    """Whether the bolt can be put in at all. Rules that any sound joint meets are recorded only when broken."""
    bolt, source = layout.bolt, tr("geometry")
    hole = min((ply.hole for ply in layout.plies if not ply.tapped), default=bolt.hole)
    if bolt.thread.diameter > hole + 0.005:
        d_0 = given("d_0", hole, "mm", tr("Hole diameter"))
        findings.check("bolt.fit", tr("The bolt is larger than its hole"), bolt.d, d_0, source, rule=True)
        return False
    for stack in layout.stacks:
        drilled = stack.layers[-1].diameter
        if bolt.tapping and stack.tapped and drilled > bolt.thread.diameter + 0.1:
            # A modelled screw that ends in the hole shows that it is only drawn loosely.
            findings.out_of_range(
                tr("the Ø{hole} hole is too wide to be tapped {size}", hole=drilled, size=bolt.thread.name),
                stack.fastener is not None
                and stack.fastener.nut_height is None
                and drilled <= 1.12 * bolt.thread.diameter,
            )
    if bolt.tapping and float(stripping.full_threads(bolt, bolt.tapping)[0]) <= 0:
        findings.unchecked(tr("the screw has no full thread in the tapped part"))
    if any(ply.countersink > ply.thickness + 0.01 for ply in layout.plies):
        findings.out_of_range(tr("the countersunk head is deeper than its plate is thick"))
    widest = max((ply.hole for ply in layout.plies if ply.outer), default=bolt.hole)
    seat = layout.washer[0] if layout.washer else bolt.head.bearing_diameter
    if widest >= seat:
        findings.unchecked(tr("the head does not cover its Ø{hole} hole", hole=widest))
        return False
    for screw in layout.screws:
        if screw.depth is not None and screw.reach is not None:
            reach = given("l_e", screw.reach, "mm", tr("Reach of the screw into the hole"))
            depth = given("t", screw.depth, "mm", tr("Depth of the blind hole"))
            findings.check("thread.bottoming", tr("Bottoming in the blind hole"), reach, depth, source, rule=True)
            if screw.depth - 2 * bolt.thread.pitch + 1e-6 < screw.reach <= screw.depth:
                findings.warn(tr("the screw ends within two pitches of the bottom, where a tap cuts no full thread"))
        if screw.thread_end is not None and screw.reach is not None and screw.reach > screw.thread_end + 0.01:
            findings.warn(tr("the screw reaches past the {depth} mm of thread, and may jam", depth=screw.thread_end))
        if not screw.tapped and screw.length is not None and screw.grip is not None:
            stacked = screw.grip + screw.washers + bolt.nut.height * (1 + layout.stud)
            if stacked > screw.length + 0.01:
                needed = given("l_min", stacked, "mm", tr("Grip, washers and nut"))
                length = given("l", screw.length, "mm", tr("Length"))
                findings.check(
                    "bolt.length", tr("The bolt is too short for its nut"), needed, length, source, rule=True
                )
    return True


def _eurocode(values: Values, layout: BoltLayout, actions: Actions, tally: Tally) -> None:
    bolt, findings, category = layout.bolt, tally.findings, values["category"]
    for material in layout.materials:
        require_family(material, ("structural steel",), EUROCODE)
    found = {eurocode.hole_type(float(bolt.d), ply.hole, ply.slot_length) for ply in layout.plies if not ply.tapped}
    worst = next((name for name in reversed(eurocode.HOLES) if name in found), None)
    if None not in found:
        values.standard("hole_type", worst, "EN 1090-2, table 11")
    typed_hole = values["hole_type"] if values.is_typed("hole_type") else None
    order = [*eurocode.HOLES, None]
    if typed_hole and found and order.index(typed_hole) < max(map(order.index, found)):
        cause = tr("the holes are wider than hole_type says")
        (findings.unchecked if values.is_typed("hole_diameter") else findings.warn)(cause)
    if typed_hole and "slot" in typed_hole and category != "C":
        findings.assume(tr("The slots are square to the force."))
    if category != "A":
        values.standard("gamma_m3", 1.25 if category == "C" else 1.1, "EN 1993-1-8, table 2.1")
        if layout.hollow:
            findings.unchecked(tr("a preload needs solid parts in contact all along the grip"))
    design = eurocode.Design(
        gamma_m2=values.term("gamma_m2", "γ_M2"),
        category=category,
        slip_factor=values.term("slip_factor", "μ"),
        gamma_m3=values.term("gamma_m3", "γ_M3") if category != "A" else None,
        hole_type=typed_hole,
        packing=layout.packing + layout.gap,
        single_lap=bolt.shear_planes == 1,
    )
    if float(bolt.d) < 12:
        findings.assume(tr("The rules are applied below M12, the least size that EN 1090-2 uses for structures."))
    plies = [_at_least_the_rules(values, ply, findings) if tally.forces.sheared else ply for ply in layout.plies]
    eurocode.check(bolt, layout.pattern, plies, design, tally)


def _at_least_the_rules(values: Values, ply: Ply, findings: Findings) -> Ply:
    """A distance that is not known is taken as the least that table 3.3 allows."""
    why, hole, fixed = tr("the least that is allowed"), ply.pattern.hole, ply.fixed
    if not ply.bounded:
        end = values.assumed("end_distance", 1.2 * hole, why)
        fixed = replace(fixed, end=end, edge=fixed.edge or values.assumed("edge_distance", 1.2 * hole, why))
        findings.not_covered(tr("edge distances and block tearing: type end_distance and edge_distance"))
    if not ply.pattern.located and not ply.views:
        fixed = replace(
            fixed, pitch=values.assumed("pitch", 2.2 * hole, why), gauge=values.assumed("gauge", 2.4 * hole, why)
        )
        findings.not_covered(tr("spacing, block tearing and the length of the joint: type the pattern"))
    return replace(ply, fixed=fixed)


def _arms(values: Values, layout: BoltLayout, small_angles: bool) -> tuple[Term, Term]:
    bolt = layout.bolt
    inner = min(bolt.hole, bolt.thread.clearances[0]) if layout.washer else bolt.hole
    mean = (bolt.head.bearing_diameter + inner) / 2
    # A cone presses harder than a flat seat.
    values.standard(
        "head_friction_diameter", mean * math.sqrt(2) if bolt.countersunk else mean, tr("from the head and the hole")
    )
    thread = tightening.thread_arm(bolt.pitch, bolt.d_2, values.term("thread_friction", "μ_G"), small_angles)
    return thread, tightening.head_arm(
        values.term("head_friction", "μ_K"), values.term("head_friction_diameter", "D_Km")
    )


def _typed_preload(values: Values, thread: Term, head: Term) -> Term | None:
    if values.is_typed("preload") and values.is_typed("tightening_torque"):
        raise InputError(tr("give either {one} or {other}", one="preload", other="tightening_torque"))
    if values.is_typed("tightening_torque"):
        return tightening.preload_from(values.term("tightening_torque", "M_A"), thread, head)
    return values.term("preload", "F_M") if values.is_typed("preload") else None


def _report_tightening(
    values: Values, layout: BoltLayout, preload: Term, arms: tuple[Term, Term], findings: Findings
) -> None:
    bolt = layout.bolt
    if values.is_typed("tightening_torque"):
        torque = values.term("tightening_torque", "M_A")
        values.assumed("preload", float(preload), tr("from the torque"))
    else:
        torque = tightening.tightening_torque(preload, *arms)
        values.assumed("tightening_torque", float(torque), tr("from the preload"))
    loosening = tightening.loosening_torque(
        preload, bolt.pitch, bolt.d_2, values.term("thread_friction", "μ_G"), arms[1]
    )
    findings.figure("preload", tr("Preload"), preload)
    findings.figure("tightening_torque", tr("Tightening torque"), torque)
    findings.figure("loosening_torque", tr("Loosening torque"), loosening)


def _seat(layout: BoltLayout) -> tuple[Term, Term]:
    """The outer diameter and the area on which the head or the nut presses the part."""
    bolt = layout.bolt
    outer = min(bolt.head.bearing_diameter, math.inf if bolt.tapping else bolt.nut.bearing_diameter)
    if layout.washer and not (bolt.countersunk and bolt.tapping):  # the pressure spreads through its thickness
        outer = min(
            outer + 1.6 * layout.washer[1],
            layout.washer[0],
            bolt.head.bearing_diameter if bolt.countersunk else math.inf,
        )
    seats = [ply for ply in layout.plies if ply.outer]
    hole = max((ply.hole for ply in seats), default=bolt.hole)
    d_w, d_h = (
        given("d_W", outer, "mm", tr("Outer diameter of the seat")),
        given("d_h", hole, "mm", tr("Hole diameter")),
    )
    area = PI * (d_w**2 - d_h**2) / 4
    if slot := max((ply.slot_length for ply in seats), default=0.0):
        area = area - d_h * (given("l", min(slot, outer), "mm", tr("Length of slot under the head")) - d_h)
    edge = min((ply.least_edge for ply in seats if ply.bounded), default=math.inf)
    if 2 * edge < outer:
        turn = 2 * math.acos(2 * edge / outer)
        area = area - given("A_e", outer**2 / 8 * (turn - math.sin(turn)), "mm²", tr("Part of the seat over the edge"))
    if outer <= bolt.hole or float(area) <= 0:
        raise NotCheckable(tr("the head does not cover its Ø{hole} hole", hole=bolt.hole))
    return d_w, step("A_p", area, "mm²", tr("Area of the seat"))


def _preloaded(values: Values, layout: BoltLayout, actions: Actions, tally: Tally) -> None:
    bolt, findings, tapped = layout.bolt, tally.findings, layout.bolt.tapping is not None
    thread, head = _arms(values, layout, small_angles=False)
    bearing, area = _seat(layout)
    # A screw's head is on the first side only, but a nut may be on either.
    clamped = [ply.material for ply in layout.plies if not ply.tapped] or layout.materials[: 2 - tapped]
    values.standard("limit_pressure", min(map(fasteners.limit_pressure, clamped)), "VDI 2230-1, table A9")
    pressure = values.term("limit_pressure", "p_G")
    preload = _typed_preload(values, thread, head)
    if preload is None:
        preload = _advised_preload(layout, thread, area * pressure)
        values.assumed("preload", float(preload), tr("90 % of what the bolt, its seat and its threads bear"))
    _report_tightening(values, layout, preload, (thread, head), findings)
    if layout.hollow or layout.gap > 0.5:
        findings.unchecked(tr("a preload needs solid parts in contact all along the grip"))
    if bolt.grade.tensile_strength < (700 if bolt.grade.stainless else 800):
        findings.warn(tr("VDI 2230 is written for class 8.8 and above"))

    # The shortest bolt of the group is the stiffest, and loses most by embedding.
    screw = min(layout.screws, key=lambda screw: screw.grip or 0)
    if not (screw.grip if screw.grip is not None else values["grip"]):
        raise NotCheckable(tr("a value is needed for {label} ({key})", label=tr("Grip"), key="grip"))
    length = given("l_K", (screw.grip or 0) + screw.washers, "mm", tr("Clamped length"))
    plain = fasteners.shank_length(bolt.head.form, bolt.thread, screw.length or 0)
    if values.standard("shank_length", min(plain, float(length)), tr("of a stock screw")) > float(length):
        raise InputError(tr("shank_length: the plain shank is longer than the grip"))
    widths = [min(2 * ply.least_edge, 2 * ply.least_pitch - ply.hole) for ply in layout.plies if not ply.tapped]
    if math.isfinite(width := min(widths, default=math.inf)) and layout.plies[0].bounded:
        values.assumed("outer_diameter", width, tr("from the distances to edges and holes"))
    else:
        values.assumed("outer_diameter", min(width, 2.4 * bolt.hole), tr("a narrow flange"))
    if values["outer_diameter"] <= bolt.hole:
        raise InputError(tr("outer_diameter: must be above the hole's diameter"))
    modulus = given("E_P", min(material.modulus for material in clamped), "MPa", tr("Modulus of the clamped parts"))
    d_h = given("d_h", bolt.hole, "mm", tr("Hole diameter"))
    seats = 2 - tapped
    faces = max((len(stack.layers) - 1 for stack in layout.stacks), default=bolt.shear_planes)
    values.standard(
        "embedding", preloaded.embedding(seats, max(faces, 1) + seats * bool(layout.washer)), "VDI 2230-1, table 5"
    )
    values.standard("tightening_factor", preloaded.TOOLS[values["tool"]], "VDI 2230-1, table A8")
    if actions.cyclic.any():
        values.standard("slip_safety", 1.8, "VDI 2230-1, R12")
    if not values.is_typed("load_introduction"):
        findings.assume(tr("Where the load enters is not known, so all of it is taken off the clamp force."))
    joint = preloaded.Clamping(
        preload=preload,
        thread_arm=thread,
        scatter=values.term("tightening_factor", "α_A"),
        bolt_compliance=preloaded.bolt_compliance(bolt, length, values.term("shank_length", "l_1")),
        plate_compliance=preloaded.plate_compliance(
            length, bearing, d_h, values.term("outer_diameter", "D_A"), modulus, tapped
        ),
        introduction=values.term("load_introduction", "n"),
        introduction_known=values.is_typed("load_introduction"),
        embedding=values.term("embedding", "f_Z"),
        seat_area=area,
        limit_pressure=pressure,
        friction=values.term("interface_friction", "μ_T"),
        slip_safety=values.term("slip_safety", "S_G"),
        sealing=values.term("least_clamp_force", "F_Kerf"),
    )
    preloaded.check(bolt, joint, actions.cycles, tally)
    for ply in layout.plies:
        if ply.outer and tally.forces.pulled:  # the other part backs the preload, but not the load
            eurocode.check_punching(bolt, ply, given("S", 1.25, "", tr("Safety factor")), tally)
    if tally.forces.sheared:
        findings.not_covered(tr("shear and bearing of the bolts, should the joint slip under an overload"))


def _advised_preload(layout: BoltLayout, thread: Term, seat: Term) -> Term:
    bolt = layout.bolt
    d_s = tightening.stress_diameter(bolt.d_2, bolt.d_3)
    yielding = tightening.permissible_preload(bolt.yield_strength, thread, bolt.stress_area, d_s, 1.0)
    limits = [
        given("F_0.2", yielding.value, "N", tr("Preload at which the bolt yields")),
        step("F_G", seat, "N", tr("What the seat bears")),
    ]
    if bolt.tapping and bolt.tapping.width >= 1.4 * float(bolt.d):
        found = stripping.tapped_stripping(bolt, bolt.tapping)
        flanks = stripping.flank_pressure(bolt, given("F", 1.0), stripping.full_threads(bolt, bolt.tapping)[0])
        borne = min(
            float(least(found.screw, found.nut)) / preloaded.THREAD_SAFETY, preloaded.flank_limit(bolt) / float(flanks)
        )
        if borne > 0:
            limits.append(given("F_S", borne, "N", tr("What the threads bear")))
    return step("F_M", 0.9 * least(*limits), "N", tr("Preload"))


def _allowable(values: Values, layout: BoltLayout, actions: Actions, tally: Tally) -> None:
    bolt, findings = layout.bolt, tally.findings
    case, safety = load_case_factor(values, actions, findings), values.term("safety_factor", "s")
    strength, kind = bolt.yield_strength, values["load_case"]
    for key in ("allowable_tension", "allowable_shear", "allowable_equivalent"):
        require_bearable(values, key, bolt.grade.yield_strength)
    tension = case * least(0.3 * bolt.tensile_strength, strength / safety)
    if kind != "I":  # a thread is a sharp notch: its endurance does not follow its class
        reach = 2 * preloaded.endurance(bolt.d) if kind == "II" else preloaded.endurance(bolt.d)
        tension = least(tension, reach / given("S_E", 1.5, "", tr("Safety factor")))
    tension = limit(values, "allowable_tension", "σ_adm", tension)
    nut = strength
    if bolt.tapping:
        title = tr("Yield strength of {material}", material=bolt.tapping.material.name)
        nut = given("R_en", bolt.tapping.material.yield_strength, "MPa", title)
    else:
        findings.assume(tr("The nuts are as strong as the bolts."))
    limits = allowable.Limits(
        tension=tension,
        shear=limit(values, "allowable_shear", "τ_adm", 2 * tension / 3),
        equivalent=limit(values, "allowable_equivalent", "σ_eq,adm", case * 0.7 * strength),
        flank_pressure=limit(
            values,
            "allowable_flank_pressure",
            "p_adm",
            case * 0.25 * (least(strength, nut) if bolt.tapping else strength),
        ),
        screw_threads=step("τ_adm", case * 0.5 * strength, "MPa"),
        nut_threads=limit(values, "allowable_thread_shear", "τ_adm", case * 0.5 * nut),
        plates=plate_limits(values, layout.materials, safety, case),
        fatigue=kind != "I",
    )
    arms = _arms(values, layout, small_angles=True)
    preload = _typed_preload(values, *arms)
    if preload is not None:
        _report_tightening(values, layout, preload, arms, findings)
        findings.assume(tr("The whole load is added to the preload."))
    elif tally.forces.pulled:
        findings.not_covered(tr("the stress of tightening: type preload or tightening_torque"))
    if tally.forces.sheared and layout.packing:
        findings.not_covered(tr("bending of the fasteners through the packing"))
    if tally.forces.sheared and layout.plies and not layout.plies[0].bounded:
        findings.not_covered(tr("tear-out to the edge: type end_distance"))
    allowable.check(bolt, layout.plies, limits, preload, arms[0], values["turned_under_load"], tally)
