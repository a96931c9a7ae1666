"""The two parts' metals, and the strengths that the chosen method grants them."""

from dataclasses import dataclass

from mecajoints.checks.formula import Term, given, least, step
from mecajoints.checks.welds import throat
from mecajoints.checks.welds.parent import design_yield
from mecajoints.checks.welds.throat import Criterion
from mecajoints.errors import NotCheckable
from mecajoints.joints.base.materials import FAMILIES, STRONGEST, is_stated, material_of, other_metal, require_bearable
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld.inputs import ALONG_SEAMS
from mecajoints.joints.weld.layout import WeldLayout, known
from mecajoints.language import Text, tr
from mecajoints.standards.materials import Material
from mecajoints.standards.tables import table

# MPa: the 0.2 % proof strength beside a weld, based on EN 1999-1-1, table 3.2. Not confirmed.
_SOFTENED = {"5754-H111": 80.0, "6060-T6": 60.0, "6061-T6": 115.0, "6082-T6": 125.0}
_FIRST_ROW = 16.0  # mm: the thickness up to which a grade has its nominal strengths
_CODES = {"directional": "EN 1993-1-8", "simplified": "EN 1993-1-8"}


@dataclass(frozen=True, eq=False)
class Metals:
    values: Values
    parts: tuple[Material, Material]
    method: str

    @classmethod
    def of(cls, values: Values, layout: WeldLayout) -> "Metals":
        parts = (
            material_of(values, _thickness(layout, 0)),
            material_of(values, _thickness(layout, 1), "other_", like=""),
        )
        method = values["method"] if values["type"] in ALONG_SEAMS else "simplified"
        for part in parts if method != "allowable" else ():
            code = _CODES.get(method, method)
            if part.family != "structural steel":
                raise NotCheckable(
                    tr(
                        "{method} does not cover {family} ({name}); the allowable stress method takes other metals",
                        method=code,
                        family=FAMILIES[part.family],
                        name=part.name,
                    )
                )
            if part.yield_strength > STRONGEST:
                raise NotCheckable(tr("{method} does not cover a yield strength above 460 MPa", method=code))
        return cls(values, parts, method)

    @property
    def softer(self) -> Material:
        return min(self.parts, key=lambda part: part.yield_strength)

    @property
    def weaker(self) -> Material:
        return min(self.parts, key=lambda part: part.tensile_strength / _factor("correlation_factor", part))

    def yield_strength(self, part: Material) -> Term:
        return given("f_y", part.yield_strength, "MPa", _titled(tr("Yield strength"), part, self._typed(part, "yield")))

    def tensile_strength(self, part: Material) -> Term:
        title = _titled(tr("Tensile strength"), part, self._typed(part, "tensile"))
        return given("f_u", part.tensile_strength, "MPa", title)

    def _typed(self, part: Material, strength: str) -> bool:
        entry = self.values.entry(f"{'' if part is self.parts[0] else 'other_'}{strength}_strength")
        return entry is None or entry.origin != "standard"

    def partial_factor(self) -> Term:
        self.values.standard("gamma_m2", 1.25, "EN 1993-1-8, 2.2")
        return self.values.term("gamma_m2", "γ_M2")

    def correlation(self) -> Term:
        return self._by_grade("correlation_factor", "β_w", self.weaker)

    def _by_grade(self, key: str, symbol: str, part: Material) -> Term:
        if part.name in table("welds")[key]["grades"]:
            self.values.standard(key, _factor(key, part), table("welds")[key]["source"])
        else:
            self.values.assumed(key, _factor(key, part), tr("the least favourable, since the grade is not known"))
        return self.values.term(key, symbol)

    def criterion(self) -> Criterion:
        if self.method == "allowable":
            return throat.allowable(self._weld_strength(), self.values.term("safety_factor", "C_s"))
        if self.method == "CM66":
            return throat.cm66(self.yield_strength(self.softer))
        if self.method == "NF P 22-470":
            part = min(self.parts, key=lambda part: part.yield_strength / _factor("grade_factor", part))
            return throat.nf_p_22_470(self.yield_strength(self.softer), self._by_grade("grade_factor", "k", part))
        terms = self.tensile_strength(self.weaker), self.correlation(), self.partial_factor()
        if self.method == "simplified":
            return throat.simplified(*terms)
        return throat.directional(*terms, self.tensile_strength(min(self.parts, key=lambda p: p.tensile_strength)))

    def _weld_strength(self) -> Term:
        # Other metals soften or crack beside a weld, by more than can be guessed.
        if all(part.family in ("structural steel", "stainless steel") for part in self.parts):
            weakest = min(part.tensile_strength for part in self.parts)
            self.values.assumed("weld_strength", weakest, tr("as the weaker part"))
        elif all(part.name in _SOFTENED for part in self.parts) and other_metal(self.values, "", "other_"):
            softened = min(_SOFTENED[part.name] for part in self.parts)
            self.values.assumed(
                "weld_strength", softened, tr("the proof strength of the softened metal, not confirmed")
            )
        # A stronger filler moves the break to the fused face, which is a leg wide.
        for part, prefix in zip(self.parts, ("", "other_"), strict=True):
            if is_stated(self.values, prefix):
                require_bearable(self.values, "weld_strength", 2**0.5 * part.tensile_strength)
        return self.values.term("weld_strength", "R_r")

    def elastic_limit(self, part: Material) -> Term:
        """What the parent metal, or a weld as strong as it, may bear."""
        strength = self.yield_strength(part)
        if self.method == "allowable":
            limit = least(strength, self._weld_strength()) / self.values.term("safety_factor", "C_s")
            return step("σ_lim", limit, "MPa", tr("Design yield strength"))
        if self.method not in _CODES:
            return strength
        self.values.standard("gamma_m0", 1.0, "EN 1993-1-1, 6.1")
        return design_yield(strength, self.values.term("gamma_m0", "γ_M0"))


def _factor(key: str, part: Material) -> float:
    return table("welds")[key]["grades"].get(part.name, 1.0)


def _titled(name: Text, part: Material, typed: bool) -> Text:
    if typed or not part.source:
        return name
    return tr("{strength} of {grade} ({source})", strength=name, grade=part.name, source=part.source)


def _thickness(layout: WeldLayout, side: int) -> float:
    """The thickest wall. Behind a short seam round a plate's end lies the plate's length, which is no wall."""
    walls = [(wall, weld.seam.length) for weld in layout.welds if (wall := known(weld.seam.thicknesses[side]))]
    plates = [wall for wall, length in walls if wall < length]
    return max(plates) if plates else min((wall for wall, _ in walls), default=_FIRST_ROW)
