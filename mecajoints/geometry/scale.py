"""Telling a model that was read in the wrong unit: 25.4 times too large or too small."""

from collections.abc import Sequence

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form
from mecajoints.language import Text, tr
from mecajoints.vectors import Array

INCH = 25.4
_THICK = 50.0  # mm: hardly any two joined parts in whole inches have nothing thinner
_THIN, _SMALL = 1.0, 250.0  # mm: nor is anything so thin and so short made of metal stock
_MOST_FACES = 400


def scale_hints(parts: Sequence[Part]) -> list[Text]:
    """For the parts of one joint."""
    spans = [part.body.box[1] - part.body.box[0] for part in parts]
    large = bool(parts) and all(span.min() > _THICK for span in spans) and max(span.max() for span in spans) > 500
    if not large and not (parts and all(span.max() < _SMALL for span in spans)):
        return []
    sizes = np.concatenate([part.body.study(_sizes) for part in parts])
    if len(sizes) < 3:
        return []
    least = float(sizes.min())
    if large and least > _THICK and _mostly_round(sizes / INCH, 0.1) and not _mostly_round(sizes, 5.0):
        text = tr(
            "the model may be 25.4 times too large (millimetres read as inches): its thinnest size is {size} mm",
            size=least,
        )
        return [text]
    in_inches = _mostly_round(sizes, 1 / 16) and not _mostly_round(sizes, 0.1)
    shrunk = _mostly_round(sizes * INCH, 0.5) and not _mostly_round(sizes, 0.05)
    tiny = np.median(sizes) < 4 and sizes.max() < 15
    if not large and least < _THIN and (shrunk or ((in_inches or tiny) and _mostly_round(sizes, 1 / 16))):
        text = tr(
            "the model may be 25.4 times too small (inches read as millimetres): its thinnest size is {size} mm",
            size=least,
        )
        return [text]
    return []


def _mostly_round(sizes: Array, step: float) -> bool:
    return bool(np.mean(np.abs(sizes / step - np.round(sizes / step)) < 0.01) > 0.8)


def _sizes(body: Body) -> Array:
    """Its diameters, and the steps between its parallel faces."""
    if body.shape.countElement("Face") > _MOST_FACES:
        return np.empty(0)
    sizes = [2 * surface.radius for surface in body.surfaces if surface.form is Form.CYLINDER]
    planes = [surface for surface in body.surfaces if surface.form is Form.PLANE]
    while planes:
        axis = planes[0].axis
        levels = sorted(float(plane.origin @ axis) for plane in planes if abs(plane.axis @ axis) > 0.99999)
        planes = [plane for plane in planes[1:] if abs(plane.axis @ axis) <= 0.99999]
        sizes += np.diff(levels).tolist()
    found = np.unique(np.round(sizes, 5))
    return found[found > 1e-3]
