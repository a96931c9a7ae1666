"""Strengths of metals by grade and thickness, and the weight and stiffness of all that parts are made of."""

from dataclasses import dataclass
from functools import cache

from mecajoints.errors import NotCheckable
from mecajoints.language import tr
from mecajoints.standards.tables import table


@dataclass(frozen=True)
class Material:
    name: str  # a grade, or a family's name where the strengths were typed
    family: str
    yield_strength: float
    tensile_strength: float
    source: str = ""
    confirmed: bool = True

    @property
    def modulus(self) -> float:
        return float(self._family("modulus"))

    @property
    def poisson(self) -> float:
        return self._family("poisson")

    @property
    def density(self) -> float:
        """kg/mm³"""
        return self._family("density") * 1e-9

    @property
    def expansion(self) -> float:
        """1/K"""
        return self._family("expansion") * 1e-6

    @property
    def brittle(self) -> bool:
        return self.family == "grey iron"

    def _family(self, name: str) -> float:
        return table("materials")["families"][self.family][name]


@dataclass(frozen=True)
class Substance:
    """What a part is made of, whatever its thickness."""

    name: str
    family: str  # of the metals, or "timber", "board", "plastic" or "other", which have no strength here
    density: float  # kg/mm³
    modulus: float
    poisson: float
    grade: str | None = None  # of the table, which then gives the strengths
    strengths: tuple[float, float] | None = None  # yield and tensile, where a document gives them and no grade

    @property
    def is_metal(self) -> bool:
        return self.family in table("materials")["families"]


def substances() -> dict[str, list[str]]:
    """All that a part can be given, each with its other names: the grades, the metals' families, and the rest."""
    data = table("materials")
    return grades() | {name: [] for name in data["families"]} | {k: v["aliases"] for k, v in data["others"].items()}


@cache
def substance(name: str) -> Substance:
    data = table("materials")
    grade = name if name in data["grades"] else None
    family = family_of(name) if grade else data["others"].get(name, {}).get("family", name)
    entry = data["others"].get(name) or data["families"][family]
    return Substance(name, family, entry["density"] * 1e-9, float(entry["modulus"]), entry["poisson"], grade)


def grades() -> dict[str, list[str]]:
    """Each grade with its other names."""
    return {name: grade["aliases"] for name, grade in table("materials")["grades"].items()}


def family_of(grade: str) -> str:
    return table("materials")["grades"][grade]["family"]


def material(grade: str, thickness: float) -> Material:
    """
    >>> material("S355", 20).yield_strength
    345.0
    """
    entry = table("materials")["grades"][grade]
    for up_to, yield_strength, tensile_strength in entry["strengths"]:
        if thickness <= up_to + 1e-6:
            strengths = float(yield_strength), float(tensile_strength)
            return Material(grade, entry["family"], *strengths, entry["source"], entry["confirmed"])
    raise NotCheckable(
        tr("the table of {grade} ends at a thickness of {limit} mm: type the strengths", grade=grade, limit=up_to)
    )
