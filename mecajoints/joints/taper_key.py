"""A taper key, driven in between a shaft and a hub."""

from collections.abc import Iterable, Mapping, Sequence

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import given
from mecajoints.checks.shafts.keys import check_taper_key
from mecajoints.drawing.meshes import Drawn
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.shafts.find_keys import LEAST_TAPER, find_keys
from mecajoints.geometry.shafts.keys import measure_key
from mecajoints.geometry.shafts.sites import KeySite
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.inputs import Number, Section
from mecajoints.joints.base.kind import Family, Kind, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.keyed import allowables, seat
from mecajoints.joints.keyed.seat import KeyLayout
from mecajoints.language import tr

FASTEST = 1200.0  # rpm; the key pushes the hub off centre


class TaperKey(Kind[KeySite, KeyLayout]):
    key = "taper-key"
    title = tr("Taper key")
    description = tr("Check a taper key wedged between a shaft and a hub.")
    family = Family.HUBS
    rank = 15
    find_rank = 21
    pick_hint = tr("Pick a face or an edge of the shaft's keyseat, of the hub's keyway, or of the key.")
    held_to_model = seat.HELD_TO_MODEL
    shared_checks = ("taper_key.shaft_torsion",)
    scalars = ("torque", "power", "speed")
    carries = ("torque",)
    borne_elsewhere = allowables.ON_THE_BORE
    inputs = (
        *seat.SIZES,
        Number("slope", tr("Slope"), tr("Of the key's back: 0.01 for 1:100."), units.PLAIN, most=1, advanced=True),
        allowables.BORE,
        *seat.MATERIALS,
        allowables.SERVICE,
        Number(
            "friction",
            tr("Friction coefficient"),
            tr("On the key's back and in the bore; 0.1 for oiled steel, 0.15 for dry."),
            units.PLAIN,
            most=0.5,
            section=Section.METHOD,
            default=0.1,
        ),
        allowables.SAFETY_FACTOR,
        allowables.PRESSURE,
        allowables.TORSION,
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> KeySite:
        return measure_key(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_keys(search, tapered=True)

    def prepare(self, values: Values, site: KeySite | None) -> KeyLayout:
        values.standard("slope", 0.01, "ISO 774")
        if site is not None and site.slope >= LEAST_TAPER:
            values.measured("slope", round(site.slope, 5))
        return seat.lay_out_key(values, site, "fixed")

    def material_parts(self, site: KeySite) -> Mapping[str, Sequence[str]]:
        return seat.material_parts(site)

    def check(self, values: Values, layout: KeyLayout, actions: Actions, findings: Findings) -> None:
        findings.warnings += layout.remarks
        if layout.slope is not None and layout.slope < LEAST_TAPER:
            findings.warn(tr("the modelled keyway does not slope: it must, for the key to wedge"))
        if actions.speed.max() > FASTEST:
            findings.warn(tr("a taper key unbalances the hub, and does not suit more than {speed} rpm", speed=FASTEST))
        findings.figure(
            "designation", tr("Designation"), seat.designation(values, "ISO 774" if layout.standard else None)
        )
        torque = given("T", abs(actions.torque), "N·mm", tr("Torque"))
        terms, ends = seat.seat_terms(values, layout)
        friction, slope = values.term("friction", "μ"), values.term("slope", "k")
        check_taper_key(findings, torque, terms, friction, slope, layout.allowed, ends)
        allowables.require_unbent_shaft(values, actions, values["shaft_diameter"], "shaft_", findings)

    def overlay(self, result: Result[KeySite, KeyLayout]) -> Iterable[Drawn]:
        assert result.layout is not None
        return seat.key_meshes(result.values, result.layout)

    def sizes(self, result: Result[KeySite, KeyLayout]) -> Iterable[Size]:
        return seat.longer_keys(result.values, result.site)


KIND = TaperKey()
