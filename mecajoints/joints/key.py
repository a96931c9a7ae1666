"""A parallel key between a shaft and a hub."""

from collections.abc import Iterable, Mapping, Sequence

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import Term, given, least, sqrt, step
from mecajoints.checks.shafts.keys import check_parallel_key
from mecajoints.drawing.meshes import Drawn
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.shafts.find_keys import LEAST_TAPER, find_keys
from mecajoints.geometry.shafts.keys import measure_key
from mecajoints.geometry.shafts.sites import KeySite
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.inputs import Choice, Count, Number, Option, Section
from mecajoints.joints.base.kind import Family, Kind, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.keyed import allowables, seat
from mecajoints.joints.keyed.seat import KeyLayout
from mecajoints.language import tr
from mecajoints.standards import keys

# A standard seat's flanks end up to 0.22 t1 below the shaft's top, which the usual pressures allow for.
_SHALLOW = 0.25


class ParallelKey(Kind[KeySite, KeyLayout]):
    key = "key"
    title = tr("Key")
    description = tr("Check a parallel key between a shaft and a hub.")
    family = Family.HUBS
    rank = 10
    find_rank = 20
    pick_hint = tr("Pick a face or an edge of the shaft's keyseat, of the hub's keyway, or of the key.")
    held_to_model = (*seat.HELD_TO_MODEL, "count", "hub_depth")
    shared_checks = ("key.shaft_torsion",)
    scalars = ("torque", "power", "speed")
    carries = ("torque",)
    borne_elsewhere = allowables.ON_THE_BORE
    inputs = (
        *seat.SIZES,
        Count("count", tr("Number of keys"), tr("Two keys carry 1.5 times what one does."), most=2, default=1),
        Number(
            "hub_depth",
            tr("Depth in the hub"),
            tr("Depth t2 of the hub's keyway, from the bore. The key bears on no more than this."),
            advanced=True,
        ),
        Number(
            "chamfer",
            tr("Chamfers"),
            tr("Height that chamfers and fillets take from each bearing flank."),
            least=0,
            advanced=True,
        ),
        allowables.BORE,
        *seat.MATERIALS,
        allowables.DUTY,
        allowables.SERVICE,
        Choice(
            "fit",
            tr("Width fit"),
            tr("Tolerance classes of the width in the shaft and in the hub. A sliding hub needs the free fit."),
            (
                Option("free", tr("Free (H9, D10)")),
                Option("normal", tr("Normal (N9, JS9)")),
                Option("tight", tr("Tight (P9, P9)")),
            ),
            section=Section.METHOD,
            advanced=True,
        ),
        allowables.SAFETY_FACTOR,
        allowables.PRESSURE,
        allowables.SHEAR,
        allowables.TORSION,
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> KeySite:
        return measure_key(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_keys(search, tapered=False)

    def prepare(self, values: Values, site: KeySite | None) -> KeyLayout:
        if site is not None:
            values.measured("count", min(len(site.radials), 2))
            values.measured("hub_depth", site.hub_depth)
            values.measured("chamfer", site.chamfer or None)
        fit = "free" if values["duty"] != "fixed" else "tight" if values["service"] == "shock" else "normal"
        values.assumed("fit", fit, tr("from the duty and the service"))
        return seat.lay_out_key(values, site, values["duty"])

    def material_parts(self, site: KeySite) -> Mapping[str, Sequence[str]]:
        return seat.material_parts(site)

    def check(self, values: Values, layout: KeyLayout, actions: Actions, findings: Findings) -> None:
        findings.warnings += layout.remarks
        if (layout.slope or 0.0) >= LEAST_TAPER:
            findings.unchecked(tr("this keyway slopes: check it as a taper key"))
        name = seat.designation(values, "NF E 22-177 / ISO 773" if layout.standard else None)
        findings.figure("designation", tr("Designation"), name)
        if values["series"] == "metric":
            findings.figure("width_fit", tr("Width fit, shaft / hub"), " / ".join(keys.width_fit(values["fit"])))
        if values["duty"] != "fixed" and values["fit"] != "free":
            findings.warn(tr("a hub slides only on a key with the free fit"))
        if values["height"] - values["depth"] > (values.get("hub_depth") or values["height"]) + 0.05:
            findings.warn(tr("the key stands higher than the hub's keyway is deep"))
        torque = given("T", abs(actions.torque), "N·mm", tr("Torque"))
        terms, ends = seat.seat_terms(values, layout, values["count"])
        heights = _bearing_heights(values, terms.diameter, terms.width, terms.depth)
        check_parallel_key(findings, torque, terms, heights, layout.allowed, ends)
        allowables.require_unbent_shaft(values, actions, values["shaft_diameter"], "shaft_", findings)
        if values["height"] > 2 * layout.shear_width:
            findings.unchecked(tr("a key over twice as high as it is wide rolls in its seat"))
        findings.assume(tr("The key carries the whole torque, with no help from friction in the bore."))
        findings.not_covered(tr("fretting between the shaft and the hub"))

    def overlay(self, result: Result[KeySite, KeyLayout]) -> Iterable[Drawn]:
        assert result.layout is not None
        return seat.key_meshes(result.values, result.layout, result.values["count"])

    def sizes(self, result: Result[KeySite, KeyLayout]) -> Iterable[Size]:
        return seat.longer_keys(result.values, result.site, (1, 2)[result.values["count"] - 1 :])


def _bearing_heights(values: Values, diameter: Term, width: Term, depth: Term) -> tuple[Term, Term]:
    """t1 in the shaft and h − t1 in the hub, less whatever does not touch."""
    in_shaft, in_hub = depth, values.term("height", "h") - depth
    if (values.get("hub_depth") or float(in_hub)) < float(in_hub):
        in_hub = least(in_hub, values.term("hub_depth", "t_2"))
    drop = step("y", (diameter - sqrt(diameter**2 - width**2)) / 2, "mm", tr("Drop of the shaft at the flanks"))
    if values["series"] != "metric":  # inch keys are dimensioned at the flanks
        in_shaft, in_hub = in_shaft - drop, in_hub + drop
    elif float(drop) > _SHALLOW * float(depth):
        in_shaft = in_shaft - drop
    if values.get("chamfer"):
        chamfer = values.term("chamfer", "c")
        in_shaft, in_hub = in_shaft - chamfer, in_hub - chamfer
    return (
        step("h_s", in_shaft, "mm", tr("Bearing height in the shaft")),
        step("h_h", in_hub, "mm", tr("Bearing height in the hub")),
    )


KIND = ParallelKey()
