"""A spring: coiled wire, Belleville discs, leaves, a spiral or a rubber block."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import given
from mecajoints.drawing.meshes import Drawn
from mecajoints.drawing.sketch import Sketch
from mecajoints.errors import NotCheckable
from mecajoints.geometry.elements.sites import SpringSite
from mecajoints.geometry.elements.springs import find_springs, measure_spring
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.kind import Component, Family, Kind, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.spring import drawing
from mecajoints.joints.spring.forms import respond
from mecajoints.joints.spring.inputs import COILED, INPUTS, METAL, RUBBER, STRIPS, TURNED
from mecajoints.joints.spring.layout import SpringLayout, lay_out
from mecajoints.language import Text, tr
from mecajoints.standards.springs import stock_sizes

_STEELS = ("structural steel", "machine steel")


class Spring(Kind[SpringSite, SpringLayout]):
    key = "spring"
    title = tr("Spring")
    description = tr("Check a helical, disc, leaf, spiral or rubber spring.")
    family = Family.ELEMENTS
    rank = 10
    find_rank = 5
    connects = False
    pick_hint = tr("Pick a face or an edge of a coiled spring, a Belleville disc, a flat leaf or a rubber block.")
    held_to_model = ("wire_diameter", "thickness")
    scalars = ("axial", "torque", "shear")
    inputs = INPUTS

    def carried(self, values: Values) -> tuple[Sequence[Component], Mapping[Component, Text]]:
        form = values["form"]
        return ("torque",) if form in TURNED else ("axial", "shear") if form in RUBBER else ("axial",), {}

    def measure(self, model: Model, picks: Sequence[Pick]) -> SpringSite:
        return measure_spring(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_springs(search)

    def prepare(self, values: Values, site: SpringSite | None) -> SpringLayout:
        return lay_out(values, site)

    def material_parts(self, site: SpringSite) -> Mapping[str, Sequence[str]]:
        return {"": site.parts}

    def check(self, values: Values, layout: SpringLayout, actions: Actions, findings: Findings) -> None:
        own = values.made_of.get("")
        if own and values["form"] in METAL and not values.is_typed("material") and own.substance.family not in _STEELS:
            cause = tr("{part} is of {material}", part=own.part, material=own.substance.name)
            raise NotCheckable(tr("{cause}, which is no spring steel: choose the spring's material", cause=cause))
        response = findings.detail = respond(values, layout, actions, findings)
        findings.assume(tr("A load acts the way the spring is made to work, whatever its sign."))
        findings.not_covered(tr("relaxation of the spring with time and heat, and resonance"))
        key, symbol = ("allowable_angle", "α_adm") if values["form"] in TURNED else ("allowable_deflection", "s_adm")
        if values.get(key):
            limit = values.term(key, symbol)
            findings.check("spring.travel", tr("Travel of the spring"), response.travel, limit, tr("the typed limit"))
        if actions.cyclic.any() and response.stress is not None:
            ranges = given("Δσ", np.where(actions.cyclic, response.stress.value, 0.0), "MPa", tr("Stress range"))
            limit, title = values.term("allowable_range", "Δσ_adm"), tr("Fatigue of the spring")
            findings.check("spring.fatigue", title, ranges, limit, tr("the typed limit"), fatigue=True)

    def overlay(self, result: Result[SpringSite, SpringLayout]) -> Iterable[Drawn]:
        assert result.layout is not None
        try:
            return list(drawing.meshes(result.values, result.layout, result.site))
        except NotCheckable:  # a size is missing, as the verdict says
            return ()

    def sketches(self, result: Result[SpringSite, SpringLayout]) -> Iterable[tuple[Text, Sketch]]:
        if result.detail is not None:
            case = result.case if result.actions is not None else None
            if chart := drawing.characteristic(result.detail, case):
                yield tr("Characteristic of the spring"), chart

    def sizes(self, result: Result[SpringSite, SpringLayout]) -> Iterable[Size]:
        """Another wire or strip, or more discs in each pack. Each changes the rate too."""
        form, site = result.values["form"], result.site
        key = "wire_diameter" if form in COILED else "thickness" if form in STRIPS else "in_parallel"
        choices: Sequence[float] = range(1, 5) if form == "belleville" else () if form in RUBBER else stock_sizes()
        for size in choices:
            same = site is None or abs(float(site.sizes.get(key, size)) - size) < 0.002 * size
            label = result.values.declared[key].label
            yield Size({key: size}, None if same else tr("another spring ({label}: {size})", label=label, size=size))


KIND = Spring()
