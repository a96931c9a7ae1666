"""A hub pressed or shrunk onto a cylindrical shaft."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings, Verdict
from mecajoints.checks.formula import Term, given, step
from mecajoints.checks.friction import press_fits
from mecajoints.checks.friction.press_fits import ROOM, PressFit
from mecajoints.checks.friction.rings import Loading
from mecajoints.drawing.meshes import Drawn
from mecajoints.drawing.sketch import Sketch
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.friction.find import find_press_fits
from mecajoints.geometry.friction.seats import picked_seat
from mecajoints.geometry.friction.sites import SeatSite, seat_site
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.inputs import Choice, Number, Option, Section, Words
from mecajoints.joints.base.kind import Family, Kind, Size
from mecajoints.joints.base.materials import names_material
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.friction import common, zones
from mecajoints.joints.friction.common import SeatLayout
from mecajoints.language import Text, tr
from mecajoints.standards import fits
from mecajoints.standards.materials import Material

_LIMITS = ("min_interference", "max_interference")
_WARM = 100.0  # °C, up to which the tables' strengths are used
_HOTTEST = {"aluminium": 150.0}  # °C for joining and in service; 300 for iron and steel
# For steel on steel, and for other pairs.
_FRICTION = {"pressed": (0.07, 0.04), "shrunk": (0.12, 0.1)}


def _temperature(key: str, label: Text, help: Text, default: float | None, advanced: bool = True) -> Number:
    return Number(
        key,
        label,
        help,
        units.TEMPERATURE,
        least=-273,
        most=1000,
        default=default,
        section=Section.METHOD,
        advanced=advanced,
    )


def _finish(key: str, label: Text, help: Text, default: float | None) -> Number:
    return Number(key, label, help, least=0, most=0.5, default=default, section=Section.METHOD, advanced=True)


def _interference(key: str, label: Text) -> Number:
    help = tr("On the diameter; negative for a clearance. Type both in place of an ISO fit.")
    return Number(key, label, help, least=-100, most=100, advanced=True)


class PressFitKind(Kind[SeatSite, SeatLayout]):
    key = "press-fit"
    title = tr("Press fit")
    description = tr("Check a hub pressed or shrunk onto a shaft, or list the fits that carry its load.")
    family = Family.HUBS
    rank = 60
    find_rank = 42
    pick_hint = tr("Pick the hub's bore, its edge, or the hub's face round it.")
    held_to_model = ("diameter", "length", "hub_diameter")
    shared_checks = ("press-fit.shaft_stress",)
    scalars = common.SCALARS
    inputs = (
        Words(
            "fit",
            tr("Fit"),
            tr("ISO 286 classes of the bore and of the shaft, such as H7/s6. Left empty, those that hold are listed."),
            standardise=fits.designation,
        ),
        common.DIAMETER,
        common.LENGTH,
        common.HUB_DIAMETER,
        Number(
            "rim_diameter",
            tr("Greatest diameter of the hub"),
            tr("Over a flange, a web or a rim. It raises the greatest pressure, and the loosening at speed."),
            most=1e5,
            advanced=True,
        ),
        common.BORE,
        _interference("min_interference", tr("Least interference")),
        _interference("max_interference", tr("Greatest interference")),
        *common.MATERIALS,
        *common.elastic_inputs(thermal=True),
        Choice(
            "joining",
            tr("Joined by"),
            tr("Sets the friction assumed: a pressed seat is oiled, a shrunk one dry."),
            (Option("pressed", tr("Pressing")), Option("shrunk", tr("Shrinking"))),
            section=Section.METHOD,
            default="pressed",
            compare=True,
        ),
        common.friction_input(None),
        common.SLIP_SAFETY,
        common.SAFETY_FACTOR,
        _temperature("temperature", tr("Service temperature"), tr("Of the hub, and of the shaft."), ROOM, False),
        _temperature(
            "shaft_temperature", tr("Service temperature of the shaft"), tr("Where it differs from the hub's."), None
        ),
        _temperature(
            "cooling_temperature",
            tr("Shaft cooled to"),
            tr("For joining: −78 °C in dry ice, −196 °C in nitrogen."),
            ROOM,
        ),
        _finish("roughness", tr("Roughness Rz of the bore"), tr("About six times Ra."), 0.0063),
        _finish("shaft_roughness", tr("Roughness Rz of the shaft"), tr("About six times Ra."), 0.004),
        _finish(
            "smoothing",
            tr("Smoothing loss"),
            tr("Interference lost as the peaks flatten. By default 0.8 times the sum of the two Rz."),
            None,
        ),
        common.factor(
            "pressing_friction",
            tr("Friction while pressing"),
            tr("The highest to be expected, for the force of the press. By default 1.5 times that in the seat."),
            None,
            (0.01, 1),
            advanced=True,
        ),
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> SeatSite:
        return seat_site(picked_seat(model, picks, conical=False))

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_press_fits(search)

    def prepare(self, values: Values, site: SeatSite | None) -> SeatLayout:
        common.offer_measured(values, site, "diameter", "length", "hub_diameter", "bore")
        common.require_walls(values, values["diameter"], values["diameter"])
        outside = values.get("hub_diameter")
        if site and site.rim_diameter and site.rim_diameter >= (outside or 0):
            values.measured("rim_diameter", site.rim_diameter)
        else:
            values.assumed("rim_diameter", outside, tr("a plain ring"))
        if outside and values["rim_diameter"] < outside:
            raise InputError(tr("rim_diameter: it cannot be less than hub_diameter"))
        return common.lay_out(values, site)

    def material_parts(self, site: SeatSite) -> Mapping[str, Sequence[str]]:
        return common.material_parts(site)

    def check(self, values: Values, layout: SeatLayout, actions: Actions, findings: Findings) -> None:
        if layout.slotted:
            raise NotCheckable(tr("a slit, a keyway or a flat cuts the seat, so it is no closed ring"))
        if values.get("fit"):
            _read_fit(values, findings)
        hub, shaft = common.materials(values, values["diameter"], findings, elastic=True)
        seat = _seat(values, hub, shaft, actions)
        _check_range(values, seat, (hub, shaft), findings)
        if actions.force.any() or actions.moment.any():
            findings.figure("required_interference", tr("Least interference needed"), seat.needed())
            holding = [fit.name for fit in _standard_fits(values["diameter"]) if _holds(seat, fit, actions)]
            findings.figure("suitable_fits", tr("Standard fits that hold"), ", ".join(holding) or "–")
        if all(values.get(key) is None for key in _LIMITS):
            raise NotCheckable(tr("a value is needed for {label} ({key})", label=tr("Fit"), key="fit"))
        loosest, tightest = values.term(_LIMITS[0], "U_min"), values.term(_LIMITS[1], "U_max")
        if float(loosest) > float(tightest):
            raise InputError(tr("min_interference: it cannot be more than max_interference"))
        press_fits.check_press_fit(findings, seat, loosest, tightest)
        if float(tightest) > 0:
            _joining(values, seat, tightest, hub, findings)
        findings.assume(tr("Hub and shaft are elastic rings of one length, under a uniform pressure."))

    def overlay(self, result: Result[SeatSite, SeatLayout]) -> Iterable[Drawn]:
        assert result.layout is not None
        return [common.sleeve(result.layout, result.values["diameter"], result.values["diameter"])]

    def sketches(self, result: Result[SeatSite, SeatLayout]) -> Iterable[tuple[Text, Sketch]]:
        if isinstance(fit := result.detail, fits.Fit):
            caption = tr("Tolerance zones of {fit}: {kind}", fit=fit.name, kind=zones.KINDS[fit.kind])
            yield caption, zones.zones_sketch(fit, result.values["diameter"])

    def sizes(self, result: Result[SeatSite, SeatLayout]) -> Iterable[Size]:
        for fit in _standard_fits(result.values["diameter"]):
            # A typed interference would override the fit proposed.
            limits = zip(_LIMITS, fit.interference, strict=True)
            yield Size({"fit": fit.name} | {key: u / 1000 for key, u in limits if result.values.is_typed(key)})


def _read_fit(values: Values, findings: Findings) -> None:
    try:
        fit = fits.fit(values["fit"], values["diameter"])
    except NotCheckable:
        if all(map(values.is_typed, _LIMITS)):
            return
        raise
    findings.detail = fit
    for key, limit in zip(_LIMITS, fit.interference, strict=True):
        values.standard(key, limit / 1000, fits.SOURCE)
    for key, title, zone in (
        ("hole_limits", tr("Limits of the bore"), fit.hole),
        ("shaft_limits", tr("Limits of the shaft"), fit.shaft),
    ):
        findings.figure(key, title, f"{zone.name} ({zone.upper:+g} / {zone.lower:+g} µm)".replace("+0 ", "0 "))
    if any(
        values.is_typed(key) and abs(values[key] - u / 1000) > 1e-6
        for key, u in zip(_LIMITS, fit.interference, strict=True)
    ):
        findings.warn(tr("the typed interference is used in place of that of {fit}", fit=fit.name))
    if fit.kind != "interference" and not values.is_typed(_LIMITS[0]):
        kind = zones.KINDS[fit.kind]
        findings.warn(tr("{fit} may have play ({kind}), and then holds nothing", fit=fit.name, kind=kind))


def _standard_fits(diameter: float) -> Iterator[fits.Fit]:
    """The lightest first."""
    found = []
    for name in fits.INTERFERENCE_FITS:
        try:
            found.append(fits.fit(name, diameter))
        except NotCheckable:
            continue
    # Grade 5 needs grinding, so it is offered only after the usual grades.
    return iter(sorted(found, key=lambda fit: (fit.hole.name == "H6", fit.interference[::-1])))


def _holds(seat: PressFit, fit: fits.Fit, actions: Actions) -> bool:
    trial = Findings(actions.names)
    press_fits.check_press_fit(trial, seat, *(given("U", limit / 1000) for limit in fit.interference))
    return all(check.verdict is Verdict.PASS for check in trial.checks.values())


def _seat(values: Values, hub: Material, shaft: Material, actions: Actions) -> PressFit:
    steels = all(part.family in ("structural steel", "machine steel") for part in (hub, shaft))
    values.assumed("friction", _FRICTION[values["joining"]][not steels], tr("from the metals and the joining"))
    values.assumed("shaft_temperature", values["temperature"], tr("as the other part"))
    if values.is_typed("smoothing"):
        smoothing = values.term("smoothing", "G")
        values.rule_out("roughness", "shaft_roughness")
    else:
        peaks = values.term("roughness", "Rz_h") + values.term("shaft_roughness", "Rz_s")
        smoothing = step("G", 0.8 * peaks, "mm", tr("Smoothing loss"))
        values.assumed("smoothing", float(smoothing), tr("from the roughness"))
    return PressFit(
        rings=common.rings(values, values.term("diameter", "d"), hub, shaft),
        rim=values.term("rim_diameter", "D_r"),
        length=values.term("length", "L"),
        friction=values.term("friction", "μ"),
        slip_safety=values.term("slip_safety", "S_R"),
        smoothing=smoothing,
        smoothing_is_known=values.is_typed("smoothing"),
        temperatures=(values.term("temperature", "θ_h"), values.term("shaft_temperature", "θ_s")),
        speed=given("n", actions.speed, "rpm", tr("Speed")) if actions.speed.any() else None,
        loading=Loading.of(actions),
    )


def _check_range(values: Values, seat: PressFit, parts: tuple[Material, Material], findings: Findings) -> None:
    for prefix, temperature in zip((common.HUB, common.SHAFT), seat.temperatures, strict=True):
        inherited = values.is_typed("yield_strength") and not names_material(values, common.SHAFT)
        if float(temperature) > _WARM and not (values.is_typed(f"{prefix}yield_strength") or inherited):
            findings.unchecked(
                tr("above 100 °C, type the strength at that temperature ({key})", key=f"{prefix}yield_strength")
            )
    for part, temperature in zip(parts, seat.temperatures, strict=True):
        if float(temperature) > (hottest := _HOTTEST.get(part.family, 300.0)):
            findings.unchecked(tr("above {limit} °C the fit relaxes by creep, which is not checked", limit=hottest))
    if max(map(float, seat.temperatures)) > _WARM:
        findings.not_covered(tr("creep, and the fall of the modulus with temperature"))
    if min(map(float, seat.temperatures)) < -20:
        findings.not_covered(tr("brittle fracture of the hub in the cold"))
    if values["bore"] > 0.9 * values["diameter"]:
        findings.unchecked(tr("the shaft's wall is so thin that it may buckle, which is not checked"))


def _joining(values: Values, seat: PressFit, tightest: Term, hub: Material, findings: Findings) -> None:
    values.assumed("pressing_friction", 1.5 * values["friction"], tr("from the friction in the seat"))
    force = press_fits.press_force(seat, tightest, values.term("pressing_friction", "μ_p"))
    heat = press_fits.heating_temperature(seat, tightest, values.term("cooling_temperature", "θ_c"))
    findings.figure("press_force", tr("Press-in force"), force)
    findings.figure("heating_temperature", tr("Heating temperature of the hub"), heat)
    hottest = _HOTTEST.get(hub.family, 300.0)
    if values["joining"] == "shrunk" and float(heat) > hottest:
        findings.warn(tr("heated above {limit} °C the hub may lose strength: cool the shaft as well", limit=hottest))


KIND = PressFitKind()
