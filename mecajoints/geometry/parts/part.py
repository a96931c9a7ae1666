"""The one record of a part, which the finders, the load path and the note all ask."""

import itertools
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mecajoints import host
from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.source import Source
from mecajoints.geometry.surfaces import Surface
from mecajoints.language import Text, tr
from mecajoints.origins import Origin, Value
from mecajoints.standards.materials import Substance, substance
from mecajoints.vectors import Array, point

USUAL_MATERIAL = "S235"


class PartRole(str, Enum):
    STRUCTURE = "structure"  # carries load
    HARDWARE = "hardware"  # belongs to its joint
    MASS = "mass"  # weighs on what holds it, and is not checked
    IGNORED = "ignored"

    @property
    def label(self) -> Text:
        names = {"structure": tr("Structure"), "hardware": tr("Hardware"), "mass": tr("Mass"), "ignored": tr("Ignored")}
        return names[self.value]


class PartForm(str, Enum):
    PLATE = "plate"
    BAR = "bar"
    TUBE = "tube"
    EXTRUSION = "extrusion"
    SHAFT = "shaft"
    SCREW = "screw"
    NUT = "nut"
    WASHER = "washer"
    OTHER = "other"

    @property
    def label(self) -> Text:
        return {
            "plate": tr("plate"),
            "bar": tr("bar"),
            "tube": tr("tube"),
            "extrusion": tr("section"),
            "shaft": tr("shaft"),
            "screw": tr("screw"),
            "nut": tr("nut"),
            "washer": tr("washer"),
            "other": tr("other"),
        }[self.value]


@dataclass(frozen=True)
class Told:
    """What the user has typed for a part. None leaves it to what is measured or assumed."""

    role: PartRole | None = None
    material: str | None = None  # a name of `standards.materials.substances`
    mass: float | None = None  # kg

    def over(self, earlier: "Told") -> "Told":
        return replace(earlier, **{key: value for key, value in vars(self).items() if value is not None})


@dataclass(frozen=True, eq=False)
class Part:
    """One placed instance of a body."""

    name: str
    body: Body
    shape: host.Shape  # in model axes
    rotation: Array
    translation: Array
    source: Source
    told: Told = Told()
    # What its joints show. Only the parts of a study have these.
    role_by_joints: Value[PartRole] | None = None
    material_by_joints: Value[Substance] | None = None

    @property
    def id(self) -> str:
        return self.source.id

    @property
    def is_ignored(self) -> bool:
        return self.told.role is PartRole.IGNORED or (self.told.role is None and self.source.left_out is not None)

    @property
    def is_weighed(self) -> bool:
        """Whether its mass comes from what was given for this very part."""
        return any(given is not None for given in (self.told.mass, self.told.material, self.source.material))

    @cached_property
    def form(self) -> Value[PartForm]:
        from mecajoints.geometry.parts.forms import form_of  # the classifiers themselves work on parts

        return form_of(self)

    @cached_property
    def role(self) -> Value[PartRole]:
        if self.told.role is not None:
            return Value(self.told.role, Origin.TYPED)
        if self.is_ignored:
            return Value(PartRole.IGNORED, Origin.ASSUMED, self.source.left_out)
        if self.role_by_joints is not None:
            return self.role_by_joints
        from mecajoints.geometry.parts.forms import is_fastener

        if is_fastener(self):
            return Value(PartRole.HARDWARE, Origin.MEASURED, tr("by its shape"))
        if self.source.catalogue:
            return Value(PartRole.HARDWARE, Origin.MEASURED, tr("made by the Fasteners workbench"))
        return Value(PartRole.STRUCTURE, Origin.ASSUMED)

    @cached_property
    def material(self) -> Value[Substance]:
        if self.told.material is not None:
            return Value(substance(self.told.material), Origin.TYPED)
        if self.source.material is not None:
            return Value(self.source.material, Origin.MEASURED, tr("the part's material in FreeCAD"))
        return self.material_by_joints or Value(substance(USUAL_MATERIAL), Origin.ASSUMED)

    @cached_property
    def mass(self) -> Value[float]:
        """kg"""
        if self.told.mass is not None:
            return Value(self.told.mass, Origin.TYPED)
        origin = Origin.ASSUMED if self.material.origin is Origin.ASSUMED else Origin.MEASURED
        return Value(self.body.volume * self.material.value.density, origin, tr("volume × density"))

    @cached_property
    def centre_of_mass(self) -> Array:
        return self.placed(self.body.study(_centre_of_mass))

    def placed(self, points: ArrayLike) -> Array:
        """Points of the body, in model axes."""
        return np.asarray(points) @ self.rotation.T + self.translation

    def turned(self, directions: ArrayLike) -> Array:
        """Directions of the body, in model axes."""
        return np.asarray(directions) @ self.rotation.T

    def local(self, points: ArrayLike) -> Array:
        """Points of the model, in the body's axes."""
        return (np.asarray(points) - self.translation) @ self.rotation

    def holds(self, where: ArrayLike) -> bool:
        """Whether a point of the model lies in its material."""
        return bool(self.body.shape.isInside(host.App.Vector(*self.local(where)), 1e-3, True))

    def surface(self, face: int) -> Surface:
        own = self.body.surfaces[face]
        return replace(own, origin=self.placed(own.origin), axis=self.turned(own.axis))

    def polyline(self, edge: int) -> Array:
        return self.placed(self.body.polyline(edge))

    @cached_property
    def box(self) -> Array:
        corners = self.placed(list(itertools.product(*self.body.box.T)))
        return np.array([corners.min(0), corners.max(0)])


def _centre_of_mass(body: Body) -> Array:
    return np.array(point(body.shape.CenterOfMass))
