"""A part that only rests on another, or on the floor."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.contacts import Hold, check_contact
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import given
from mecajoints.drawing.meshes import Drawn, prism
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry import polygons
from mecajoints.geometry.contacts import ContactSite, measure_contact, rigid_hold
from mecajoints.geometry.model import Model, Pick
from mecajoints.joints.base.inputs import Number, Section
from mecajoints.joints.base.kind import Family, Kind, Layout
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.language import tr
from mecajoints.vectors import Array, across, point, unit

FRICTION = 0.2  # untreated steel on steel: class D of EN 1090-2
MOST_CASES = 2000  # of its own, since each is solved by itself


@dataclass(frozen=True, kw_only=True, eq=False)
class ContactLayout(Layout):
    site: ContactSite


class Contact(Kind[ContactSite, ContactLayout]):
    key = "contact"
    title = tr("Contact")
    description = tr("Let a part rest on another. It pushes, holds by friction, and fails if it lifts or slides.")
    family = Family.ELEMENTS
    rank = 60
    sided = True
    pick_hint = tr("Pick the face on which another part rests. Where several do, pick a face of that part too.")
    scalars = ("axial", "shear", "torque", "bending")
    inputs = (
        Number("length", tr("Length"), tr("With no model: of a rectangular base, along x."), advanced=True),
        Number("width", tr("Width"), tr("With no model: of a rectangular base, along y."), advanced=True),
        Number(
            "friction",
            tr("Friction coefficient"),
            tr("The least that the two faces can be trusted with; 0.2 for dry steel on steel."),
            units.PLAIN,
            least=0,
            most=1.2,
            section=Section.METHOD,
            default=FRICTION,
        ),
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> ContactSite:
        return measure_contact(model, picks)

    def prepare(self, values: Values, site: ContactSite | None) -> ContactLayout:
        if site is None:
            site = _rectangle(values["length"], values["width"])
        elif values.is_typed("length") or values.is_typed("width"):
            raise InputError(tr("this contact has picks, so its length and width cannot be typed as well"))
        mean = site.weights @ site.normals / site.weights.sum()
        axis = mean if np.linalg.norm(mean) > 0.05 else site.normals[0]  # all round a bore, they cancel
        return ContactLayout(centre=site.position, axis=point(unit(axis)), site=site)

    def check(self, values: Values, layout: ContactLayout, actions: Actions, findings: Findings) -> None:
        site = layout.site
        carried = site.carried.rows if site.carried else []
        own = len(actions) - len(carried)
        if own > MOST_CASES:
            raise NotCheckable(tr("a contact takes at most {limit} load cases of its own", limit=MOST_CASES))
        rows = [_own_case(layout, actions, case, values["friction"]) for case in range(own)]
        area = None if site.area is None else given("A", site.area, "mm²", tr("Bearing area"))
        strength = None if site.strength is None else given("f_y", site.strength, "MPa", tr("Yield strength"))
        check_contact(findings, Hold.of_rows(rows + carried), values.term("friction", "μ"), area, strength)
        findings.assume(tr("Friction is counted on as it is typed, with no factor, and with no shock or vibration"))

    def overlay(self, result: Result[ContactSite, ContactLayout]) -> Iterable[Drawn]:
        """A thin pad wherever three points or more bear one way, and a small one on each other point."""
        assert result.layout is not None
        site = result.layout.site
        _, ways = np.unique(np.round(site.normals, 2) + 0.0, axis=0, return_inverse=True)
        for way in np.unique(ways):
            points, normal = site.points[ways.ravel() == way], site.normals[ways.ravel() == way][0]
            plane = np.array(across(normal))
            outline = polygons.hull(points @ plane.T)
            whole = site.area and len(outline) > 2 and polygons.area(outline) < 10 * site.area
            spots = [] if whole else [centre + 2 * _SQUARE for centre in points @ plane.T]
            for corners in spots or [outline]:
                yield prism(corners @ plane + ((points @ normal).mean() - 0.5) * normal, normal)


_SQUARE = np.array([[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]])


def _rectangle(length: float, width: float) -> ContactSite:
    return ContactSite(
        sides=((), ()),
        position=(0.0, 0.0, 0.0),
        points=np.c_[_SQUARE * (length / 2, width / 2), np.zeros(4)],
        normals=np.tile([0.0, 0.0, 1.0], (4, 1)),
        weights=np.ones(4),
        area=length * width,
    )


def _own_case(layout: ContactLayout, actions: Actions, case: int, friction: float) -> tuple[float, ...]:
    """A shear or a bending given as a bare size is tried all round, and the worst way counts."""
    site, wrench = layout.site, np.r_[actions.force[case], actions.moment[case]]
    wrenches: Array = wrench[None]
    if actions.undirected[case]:
        first, second = across(actions.axis)
        angles = np.radians(np.arange(0, 360, 15))
        ways = np.outer(np.cos(angles), first) + np.outer(np.sin(angles), second)
        forces = actions.axial[case] * actions.axis + actions.shear[case] * ways
        moments = actions.torque[case] * actions.axis + actions.bending[case] * ways
        leads = range(0, len(ways), 3) if actions.shear[case] and actions.bending[case] else [0]  # each turns by itself
        wrenches = np.concatenate([np.c_[forces, np.roll(moments, lead, axis=0)] for lead in leads])
    rows = rigid_hold(site.points, site.normals, site.weights, wrenches, np.array(layout.centre)).rows
    return max(rows, key=lambda row: (row[2] > 0, max(row[3] / row[4], row[1] / max(friction, 1e-9))))


KIND = Contact()
