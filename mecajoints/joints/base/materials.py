"""The material inputs that most kinds share: a grade, or typed strengths."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from mecajoints import units
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.parts.part import USUAL_MATERIAL
from mecajoints.joints.base.inputs import Choice, Input, Number, Option, Section
from mecajoints.joints.base.values import Values
from mecajoints.language import Text, tr
from mecajoints.origins import Origin
from mecajoints.standards import materials
from mecajoints.standards.materials import Material, Substance

FAMILIES = {
    "structural steel": tr("structural steel"),
    "machine steel": tr("machine steel"),
    "stainless steel": tr("stainless steel"),
    "grey iron": tr("grey cast iron"),
    "ductile iron": tr("ductile cast iron"),
    "aluminium": tr("aluminium"),
}
STRONGEST = 460.0  # MPa of yield strength that the codes of steelwork cover
_PLAINEST = {"structural steel": "S235", "machine steel": "C18", "stainless steel": "304L"}
OPTIONS = (
    *(Option(grade, aliases=tuple(aliases)) for grade, aliases in materials.grades().items()),
    *(Option(family, tr("Other {family}", family=name)) for family, name in FAMILIES.items()),
)


def material_inputs(
    prefix: str = "",
    part: Text | None = None,
    default: str | None = None,
    when: Mapping[str, Collection[object]] | None = None,
) -> tuple[Input, ...]:
    """`material`, `yield_strength` and `tensile_strength`, each behind `prefix`; `part` says whose they are."""

    def label(name: Text) -> Text:
        return name if part is None else tr("{name}, {part}", name=name, part=part)

    def strength(key: str, name: Text, help: Text) -> Number:
        return Number(
            prefix + key,
            label(name),
            help,
            units.STRESS,
            most=3000,
            section=Section.MATERIAL,
            advanced=True,
            when=when or {},
        )

    return (
        Choice(
            f"{prefix}material",
            label(tr("Material")),
            tr("A grade from the table, or a family of metals whose strengths you type."),
            OPTIONS,
            section=Section.MATERIAL,
            default=default,
            when=when or {},
            preference=default is not None,
        ),
        strength("yield_strength", tr("Yield strength"), tr("Least yield or 0.2 % proof strength at this thickness.")),
        strength("tensile_strength", tr("Tensile strength"), tr("Least tensile strength at this thickness.")),
    )


def material_of(values: Values, thickness: float, prefix: str = "", like: str | None = None) -> Material:
    """The material behind `prefix` at this thickness. Left untyped, it is the one behind the prefix `like`."""
    name_key, keys = f"{prefix}material", (f"{prefix}yield_strength", f"{prefix}tensile_strength")
    settled = {key for key in keys if _is_settled(values, prefix, key)}
    if len(settled) < 2:
        require_metal(values, prefix)
    if prefix in values.made_of:
        values.assumed(name_key, None if values.untyped(name_key) else "machine steel", tr("from what is typed"))
    elif like is not None and not values.is_typed(name_key):
        if _is_strong_part(values, like):
            values.assumed(name_key, USUAL_MATERIAL)
        else:
            values.assumed(name_key, values[f"{like}material"], tr("as the other part"))
            for key in keys:
                if _is_settled(values, like, other := like + key.removeprefix(prefix)):
                    values.assumed(key, values[other], tr("as the other part"))
                    settled.add(key)
    name = values[name_key]
    if name not in FAMILIES and len(settled) == 2 and not names_material(values, prefix):
        # Strengths typed alone must not earn the factors that a method grants to the default grade.
        name = values.assumed(name_key, materials.family_of(name))
    if name in FAMILIES and not settled and not values.is_typed(name_key) and (own := values.made_of.get(prefix)):
        if name not in _PLAINEST:
            raise NotCheckable(
                tr(
                    "{part} is of {family} of no known strength: give it a grade, or type {keys}",
                    part=own.part,
                    family=FAMILIES[name],
                    keys=keys,
                )
            )
        name = values.assumed(name_key, _PLAINEST[name], tr("the weakest usual grade of its family"))
    if name in FAMILIES or len(settled) == 2:
        found = Material(name, name if name in FAMILIES else materials.family_of(name), 0.0, 0.0)
    else:
        found = materials.material(name, thickness)
        source = found.source if found.confirmed else tr("{source}, not confirmed", source=found.source)
        for key, value in zip(keys, (found.yield_strength, found.tensile_strength), strict=True):
            if key not in settled:
                values.standard(key, value, source)
        # A metal that yields before the grade does cannot be trusted with the grade's tensile strength.
        if settled == {keys[0]} and (share := values[keys[0]] / found.yield_strength) < 1:
            values.assumed(keys[1], share * found.tensile_strength, tr("lowered with the yield strength"))
    found = replace(found, yield_strength=values[keys[0]], tensile_strength=values[keys[1]])
    if found.yield_strength > found.tensile_strength:
        raise InputError(tr("{key}: the yield strength is above the tensile strength", key=keys[0]))
    return found


def _is_settled(values: Values, prefix: str, key: str) -> bool:
    """Whether a strength is typed, or is the part's own."""
    own = values.made_of.get(prefix)
    from_part = own is not None and own.substance.is_metal and own.substance.strengths is not None
    return values.is_typed(key) or (from_part and not values.is_typed(f"{prefix}material"))


def _is_strong_part(values: Values, prefix: str) -> bool:
    """One part's strength says nothing of another's, though its weakness may."""
    own = values.made_of.get(prefix)
    usual = strength_of(materials.substance(USUAL_MATERIAL))
    return own is not None and not values.is_typed(f"{prefix}material") and strength_of(own.substance) >= usual


def strength_of(substance: Substance) -> tuple[float, float]:
    """Sorts the weakest first. What has no known strength is weaker than anything."""
    if not substance.is_metal:
        return -1.0, -1.0
    if grade := substance.grade or (None if substance.strengths else _PLAINEST.get(substance.family)):
        found = materials.material(grade, 0.0)
        return found.yield_strength, found.tensile_strength
    return substance.strengths or (0.0, 0.0)


def require_metal(values: Values, prefix: str = "") -> None:
    own = values.made_of.get(prefix)
    if own is not None and not own.substance.is_metal:
        raise NotCheckable(
            tr(
                "{part} is of {material}, and the methods here are for metals: check it elsewhere, or type {keys}",
                part=own.part,
                material=own.substance.name,
                keys=[f"{prefix}yield_strength", f"{prefix}tensile_strength"],
            )
        )


def names_material(values: Values, prefix: str = "") -> bool:
    """Whether the grade or the family behind `prefix` is typed, or is the part's own."""
    own = values.made_of.get(prefix)
    return values.is_typed(f"{prefix}material") or (own is not None and own.substance.is_metal)


def other_metal(values: Values, *prefixes: str) -> Text | None:
    """Names a part whose own material is no structural steel of the Eurocodes, and is not typed over."""
    for prefix in prefixes:
        own = values.made_of.get(prefix)
        if own is None or values.is_typed(f"{prefix}material"):
            continue
        if own.substance.family != "structural steel" or strength_of(own.substance)[0] > STRONGEST:
            return tr("{part} is of {material}", part=own.part, material=own.substance.name)
    return None


def require_family(material: Material, covered: Collection[str], method: Text | str) -> None:
    if material.family not in covered:
        raise NotCheckable(
            tr(
                "{method} does not cover {family} ({name})",
                method=method,
                family=FAMILIES[material.family],
                name=material.name,
            )
        )


def is_stated(values: Values, prefix: str = "") -> bool:
    """Whether the material behind `prefix` is more than a default."""
    keys = (prefix + name for name in ("material", "yield_strength", "tensile_strength"))
    own = values.made_of.get(prefix)
    known = own is not None and own.origin is not Origin.ASSUMED and strength_of(own.substance)[0] > 0
    return known or any(key in values.declared and values.is_typed(key) for key in keys)


def require_bearable(values: Values, key: str, strength: float) -> None:
    """A typed allowable stress that its own metal cannot bear is a slip of the unit, or of the grade."""
    if values.is_typed(key) and values.applies(key) and values[key] > strength + 1e-6:
        label = values.declared[key].label
        raise NotCheckable(
            tr("{label} ({key}) is above the {limit} MPa that its metal bears", label=label, key=key, limit=strength)
        )
