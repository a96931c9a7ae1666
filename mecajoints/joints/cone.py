"""A hub drawn onto a conical shaft end."""

import math
from collections.abc import Iterable, Mapping, Sequence

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.friction import cones
from mecajoints.checks.friction.rings import Loading
from mecajoints.drawing.meshes import Drawn
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.friction.find import find_cones
from mecajoints.geometry.friction.seats import STEEPEST, picked_seat
from mecajoints.geometry.friction.sites import SeatSite, seat_site
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.inputs import Flag, Number, Section
from mecajoints.joints.base.kind import Family, Kind, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.friction import common
from mecajoints.joints.friction.common import SeatLayout
from mecajoints.language import tr

_R10 = (1.0, 1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0, 6.3, 8.0)
_SHAPE = ("small_diameter", "length", "taper")


class ConeKind(Kind[SeatSite, SeatLayout]):
    key = "cone"
    title = tr("Conical fit")
    description = tr("Check a hub drawn onto a cone.")
    family = Family.HUBS
    rank = 70
    find_rank = 41
    pick_hint = tr("Pick the cone of the shaft or of the hub, or its edge.")
    held_to_model = ("large_diameter", "length", "hub_diameter")
    shared_checks = ("cone.shaft_stress",)
    scalars = common.SCALARS
    inputs = (
        common.size("large_diameter", tr("Large diameter"), tr("At the large end of the contact.")),
        common.size("small_diameter", tr("Small diameter"), tr("At the small end of the contact.")),
        common.LENGTH,
        Number(
            "taper",
            tr("Taper of the cone"),
            tr("(D − d) / L, such as 1/10. It stands in for the small diameter or for the length."),
            units.PLAIN,
            least=1e-4,
            most=10,
        ),
        common.HUB_DIAMETER,
        common.BORE,
        *common.MATERIALS,
        *common.elastic_inputs(thermal=False),
        Number(
            "draw_force",
            tr("Draw-up force"),
            tr("With which the nut, the screw or the press drives the hub home."),
            units.FORCE,
            section=Section.METHOD,
        ),
        Flag(
            "retained",
            tr("Held by a nut or a screw"),
            tr("Whether the force stays on in service. If not, the cone must lock itself."),
            section=Section.METHOD,
            default=True,
        ),
        common.friction_input(0.07),
        common.SLIP_SAFETY,
        common.SAFETY_FACTOR,
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> SeatSite:
        return seat_site(picked_seat(model, picks, conical=True))

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_cones(search)

    def prepare(self, values: Values, site: SeatSite | None) -> SeatLayout:
        if site is not None:
            values.measured("large_diameter", site.diameter)
            values.measured("taper", (site.diameter - site.small_diameter) / site.extent)
            common.offer_measured(values, site, "small_diameter", "length", "hub_diameter", "bore")
        _settle_shape(values, site)
        common.require_walls(values, values["small_diameter"], values["large_diameter"])
        return common.lay_out(values, site)

    def material_parts(self, site: SeatSite) -> Mapping[str, Sequence[str]]:
        return common.material_parts(site)

    def check(self, values: Values, layout: SeatLayout, actions: Actions, findings: Findings) -> None:
        cone = cones.Cone(
            large=values.term("large_diameter", "D"),
            small=values.term("small_diameter", "d"),
            length=values.term("length", "L"),
            friction=values.term("friction", "μ"),
            slip_safety=values.term("slip_safety", "S_R"),
            retained=values["retained"],
            loading=Loading.of(actions),
        )
        findings.figure("half_angle", tr("Half angle of the cone"), cone.angle)
        if float(cone.angle) > STEEPEST:
            raise NotCheckable(tr("a cone of more than {limit}° of half angle is no thick ring", limit=STEEPEST))
        findings.figure(
            "self_locking", tr("Self-locking of the cone"), "✓ (tan α < μ)" if cone.self_locking else "✗ (tan α ≥ μ)"
        )
        if cone.retained:
            findings.figure("required_force", tr("Least draw-up force"), cone.needed())
            findings.not_covered(tr("the nut or the screw that holds the hub, and its loss of preload as the hub beds"))
        if layout.slotted:
            findings.unchecked(tr("a slit, a keyway or a flat cuts the seat, so it is no closed ring"))
        force = values.term("draw_force", "F")
        cones.check_grip(findings, cone, force)
        hub, shaft = common.materials(values, values["large_diameter"], findings)
        cones.check_stresses(findings, cone, force, common.rings(values, cone.large, hub, shaft))
        common.require_slow(values, hub, actions, float(cone.pressure(force)), findings)
        findings.assume(tr("The two cones have the same angle, and bear evenly."))
        findings.not_covered(tr("loosening by heat or by speed"))

    def overlay(self, result: Result[SeatSite, SeatLayout]) -> Iterable[Drawn]:
        assert result.layout is not None
        return [common.sleeve(result.layout, result.values["small_diameter"], result.values["large_diameter"])]

    def sizes(self, result: Result[SeatSite, SeatLayout]) -> Iterable[Size]:
        return (Size({"draw_force": share * 10.0**power}) for power in range(2, 7) for share in _R10)


def _settle_shape(values: Values, site: SeatSite | None) -> None:
    """Any two of the small diameter, the length and the taper give the third. Typed ones go before measured."""
    large, why = values["large_diameter"], tr("from the cone's other sizes")
    typed = [key for key in _SHAPE if values.is_typed(key)]
    known = list(dict.fromkeys([*typed, *(("taper", "length") if site else ())]))[:2]
    if site is None or typed or values.is_typed("large_diameter"):
        if len(known) < 2:
            raise NotCheckable(tr("type two of small_diameter, length and taper"))
        if "small_diameter" not in known:
            small = large - values["taper"] * values["length"]
            if small < 0.01:
                raise InputError(tr("length: the cone comes to a point before it is that long"))
            values.assumed("small_diameter", small, why)
    drop = large - values["small_diameter"]
    if drop <= 0:
        raise InputError(tr("small_diameter: it must be less than large_diameter"))
    if "length" not in known:
        values.assumed("length", drop / values["taper"], why)
    elif "taper" not in known:
        values.assumed("taper", drop / values["length"], why)
    if len(typed) == 3 and not math.isclose(drop / values["length"], values["taper"], rel_tol=0.02):
        raise InputError(tr("taper: the diameters and the length give {taper}", taper=drop / values["length"]))


KIND = ConeKind()
