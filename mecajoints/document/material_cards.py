"""The materials that FreeCAD itself gives to parts: a shape's own, the FEM workbench's and the BIM workbench's."""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from mecajoints import host
from mecajoints.document.lineage import Use, body_of, sources_of
from mecajoints.document.tree import Instance
from mecajoints.standards.materials import Substance, grades, material, substance

_NO_DENSITY = 1e-8  # kg/mm³; the default card weighs as much as air
_SAME = 0.05  # by which a card's figures may fall short of our table's and still be that grade's
_KINDS = (
    ("timber", r"wood|timber|bois|holz|oak|pine"),
    ("plastic", r"plast|\b(abs|pla|pet|petg|pa6|pom|pp|pvc|pmma|pc|ptfe|peek)\b"),
)


class Cards:
    def __init__(self) -> None:
        self._made: dict[object, Substance | None] = {}
        self._made_from = cache(lambda obj: list(_made_from(obj)))
        self._own = cache(lambda obj: self._substance(_own_card(obj)))
        self._fem_materials = cache(_fem_materials)

    def material_of(self, *ways: Instance, solid: int) -> Substance | None:
        """`ways` lead to the solid, the innermost first. Of several analyses that disagree, the weakest counts."""
        objects = [obj for one in ways for step in reversed(one.steps) for obj in self._made_from(step.obj)]
        if found := next(filter(None, map(self._own, objects)), None):
            return found
        documents = {obj.Document.Name: obj.Document for obj in objects}
        given = [obj for document in documents.values() for obj in self._fem_materials(document)]
        named = [one for one in given if _references(one, objects, solid)]
        cards = named or [one for one in given if not one.References and _is_analysed(one, objects)]
        return min(filter(None, (self._substance(one.Material) for one in cards)), key=_strength, default=None)

    def _substance(self, card: Mapping[str, str]) -> Substance | None:
        key = tuple(card.items())
        if key not in self._made:
            self._made[key] = substance_of(card)
        return self._made[key]


def _fem_materials(document: host.Document) -> list[host.DocumentObject]:
    return [
        obj
        for obj in document.Objects
        if obj.isDerivedFrom("App::MaterialObject")
        and hasattr(obj, "References")
        and getattr(obj, "Category", "Solid") == "Solid"
        and not getattr(obj, "Suppressed", False)
    ]


def _made_from(obj: host.DocumentObject) -> Iterator[host.DocumentObject]:
    """The object, then the stock or the original whose material it keeps."""
    for _ in range(100):
        yield obj
        if body_of(obj) is not obj:
            yield body_of(obj)
        sources = [source for source, use in sources_of(obj) if use in (Use.STOCK, Use.COPY)]
        if len(sources) != 1:
            break
        obj = sources[0]
    if getattr(obj, "Tip", None) is not None:
        yield obj.Tip


def _own_card(obj: host.DocumentObject) -> Mapping[str, str]:
    given = getattr(obj, "Material", None)
    if given is not None and isinstance(card := getattr(given, "Material", None), dict):
        return {"Name": given.Label} | card
    if hasattr(obj, "ShapeMaterial") and (own := obj.ShapeMaterial).Name != "Default":
        return {**own.PhysicalProperties, "Name": own.Name}
    return {}


def _references(given: host.DocumentObject, objects: list[host.DocumentObject], solid: int) -> bool:
    return any(
        body_of(obj) in objects and (not name.startswith("Solid") or name == f"Solid{solid + 1}")
        for obj, names in given.References
        for name in names or ("",)
    )


def _is_analysed(given: host.DocumentObject, objects: list[host.DocumentObject]) -> bool:
    """A material that names nothing is that of all that its analysis meshes."""
    members = [member for user in given.InList if user.isDerivedFrom("Fem::FemAnalysis") for member in user.Group]
    meshes = [member for member in members if member.isDerivedFrom("Fem::FemMeshObject")]
    shapes = [shape for mesh in meshes for shape in mesh.OutList if hasattr(shape, "Shape")]
    return not shapes or any(body_of(shape) in objects for shape in shapes)


def _strength(found: Substance) -> float:
    if found.grade is not None:
        return material(found.grade, 1).yield_strength
    return found.strengths[0] if found.strengths else float("inf")


def substance_of(card: Mapping[str, str]) -> Substance | None:
    """One of our grades where the card surely is that; else its own figures. None if it gives no density."""
    name = card.get("Name") or card.get("CardName") or ""
    density, modulus = _figure(card, "Density", "kg/mm^3"), _figure(card, "YoungsModulus", "MPa")
    yields, breaks = _figure(card, "YieldStrength", "MPa"), _figure(card, "UltimateTensileStrength", "MPa")
    if grade := _grade_named(name):
        ours, strengths = substance(grade), material(grade, 1)
        # A card keeps its name when its figures are edited.
        pairs = (yields, strengths.yield_strength), (breaks, strengths.tensile_strength), (modulus, 0.9 * ours.modulus)
        as_strong = all(not given or given > (1 - _SAME) * listed for given, listed in pairs)
        if as_strong and (not density or abs(density / ours.density - 1) < _SAME):
            return ours
    if density < _NO_DENSITY:
        return None
    family = _family(" ".join((name, card.get("KindOfMaterial", ""), card.get("Father", ""))), density, modulus)
    usual = substance({"timber": "softwood", "plastic": "ABS", "other": "rubber"}.get(family, family))
    # A card that gives one strength only is not taken at more than it says.
    known = (min(yields, breaks or yields), breaks or yields) if yields and usual.is_metal else None
    poisson = _figure(card, "PoissonRatio", "") or usual.poisson
    return Substance(name or family, family, density, modulus or usual.modulus, poisson, None, known)


def _grade_named(name: str) -> str | None:
    def plain(text: str) -> str:
        return re.sub(r"[\s_-]", "", text.upper()).replace("JO", "J0")

    asked = plain(re.sub(r"(?i)^(steel|alumini?um|acier|stahl)[\s_-]+", "", name))
    return next((grade for grade, others in grades().items() if asked in map(plain, (grade, *others))), None)


def _family(words: str, density: float, modulus: float) -> str:
    def says(pattern: str) -> bool:
        return re.search(pattern, words, re.IGNORECASE) is not None

    if says(r"GJL|gr[ae]y") and density > 6.8e-6:
        return "grey iron"
    if says(r"GJ[SM]|ductile") and density > 6.8e-6:
        return "ductile iron"
    if 7.6e-6 <= density <= 8.1e-6 and (modulus >= 1.75e5 or not modulus):
        if says(r"stainless|inox|\bX\d+Cr"):
            return "stainless steel"
        return "machine steel" if says(r"heat.treat|case.hard|Cr|\b\d?C\d\d|\bE\d{3}") else "structural steel"
    if 2.6e-6 <= density <= 2.9e-6 and (says(r"alu|\bAl") or (6.5e4 <= modulus <= 7.5e4 and not says("glass"))):
        return "aluminium"
    return next((family for family, pattern in _KINDS if says(pattern) and density < 2.3e-6), "other")


def _figure(card: Mapping[str, str], key: str, unit: str) -> float:
    """Zero where the card has none that can be read."""
    try:
        quantity = host.App.Units.Quantity(str(card[key]))
        value = float(quantity.getValueAs(unit) if unit else quantity.Value)
    except (KeyError, ValueError, TypeError, ArithmeticError, RuntimeError):
        return 0.0
    return value if 0 < value < 1e7 else 0.0
