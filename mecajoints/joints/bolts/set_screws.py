"""Set screws in a hub: they are laid out about the shaft, not about their own axes."""

from dataclasses import dataclass

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.bolts import set_screws
from mecajoints.checks.findings import Findings
from mecajoints.errors import NotCheckable
from mecajoints.geometry.holes.site import HoleSite, Stack
from mecajoints.geometry.model import Model
from mecajoints.geometry.surfaces import Form
from mecajoints.joints.base.kind import Layout
from mecajoints.joints.base.materials import require_metal
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts.layout import lay_size
from mecajoints.language import tr
from mecajoints.standards.threads import Thread
from mecajoints.vectors import Point, point

# In diameters. Seating presses with about T / 0.2 d, which strips a shorter thread in mild steel.
_LEAST_WALL = 0.6


@dataclass(frozen=True, kw_only=True)
class HubSite(HoleSite):
    """Holes that open square into a bore."""

    bore_centre: Point
    bore_axis: Point
    bore_diameter: float


def with_bore(model: Model, site: HoleSite) -> HoleSite:
    """The same site, with the bore that its first hole opens into if there is one."""
    stack = site.stacks[0]
    layer = stack.layers[0]
    part, axis, centre = model.part(layer.part), np.array(stack.axis), np.array(layer.centre)
    for face, own in enumerate(part.body.surfaces):
        if own.form != Form.CYLINDER or not own.hollow or 2 * own.radius <= layer.diameter:
            continue
        bore = part.surface(face)
        foot = bore.origin + ((centre - bore.origin) @ bore.axis) * bore.axis
        radial = np.linalg.norm(np.cross(centre - foot, axis)) < 0.1 and abs(bore.axis @ axis) < 0.01
        if radial and abs(np.linalg.norm(centre - foot) - layer.thickness / 2 - bore.radius) < layer.diameter / 2:
            sense = 1 if bore.axis[np.argmax(np.abs(bore.axis))] > 0 else -1
            return HubSite(
                **vars(site), bore_centre=point(foot), bore_axis=point(sense * bore.axis), bore_diameter=2 * bore.radius
            )
    return site


@dataclass(frozen=True, kw_only=True, eq=False)
class SetScrewLayout(Layout):
    size: Thread
    stacks: tuple[Stack, ...] = ()


def lay_out(values: Values, site: HoleSite | None) -> SetScrewLayout:
    if site is None:
        values.assumed("count", 1)
        return SetScrewLayout(size=lay_size(values, None, True)[0])
    if not isinstance(site, HubSite):
        raise NotCheckable(tr("the picked holes do not open square into a bore"))
    values.measured("count", len(site.stacks))
    values.measured("shaft_diameter", site.bore_diameter)
    values.hold_to_model("count")
    values.hold_to_model("shaft_diameter")
    size = lay_size(values, site, True)[0]
    return SetScrewLayout(centre=site.bore_centre, axis=site.bore_axis, size=size, stacks=site.stacks)


def check(values: Values, layout: SetScrewLayout, actions: Actions, findings: Findings) -> None:
    for prefix in () if values.is_typed("holding_force") else ("", "base_"):
        require_metal(values, prefix)
    if actions.cyclic.any():
        values.assumed("load_case", "III", tr("a load has cycles"))
    values.standard("safety_factor", set_screws.SAFETY[values["load_case"]], set_screws.SOURCE)
    threads = [stack.layers[0].thread or (0.0, stack.layers[0].thickness) for stack in layout.stacks]
    if any(end - start < _LEAST_WALL * layout.size.diameter for start, end in threads):
        findings.unchecked(tr("the hub's wall is too thin for its threads to bear the seating torque"))
    typed = values.term("holding_force", "F_1") if values.is_typed("holding_force") else None
    shaft, safety = values.term("shaft_diameter", "D"), values.term("safety_factor", "s")
    varying = values["load_case"] != "I"
    set_screws.check(layout.size, values["count"], typed, shaft, safety, varying, actions, findings)
    held = np.abs(actions.axial) + 2 * np.abs(actions.torque) / float(shaft)
    across = actions.shear + 2 * actions.bending / float(shaft)
    if (across > 1e-3 * held).any():
        findings.not_covered(tr("transverse force and bending, which the bore of the hub bears"))
        if not (held > 1e-3 * across).any():
            findings.unchecked(tr("no load has a component that this joint carries"))
