"""A part's form, from the classifiers of fasteners and of stock."""

from contextlib import suppress

from mecajoints.geometry.beams import beam_of
from mecajoints.geometry.body import Body
from mecajoints.geometry.holes.hardware import hardware_of
from mecajoints.geometry.parts.part import Part, PartForm
from mecajoints.geometry.seams.stock import intricate, stock_of
from mecajoints.geometry.surfaces import Form
from mecajoints.language import tr
from mecajoints.origins import Origin, Value

_KERNEL = (RuntimeError, ValueError, IndexError)
_FASTENERS = {"screw": PartForm.SCREW, "nut": PartForm.NUT, "washer": PartForm.WASHER}


def form_of(part: Part) -> Value[PartForm]:
    try:
        return part.body.study(_form)
    except _KERNEL:
        return Value(PartForm.OTHER, Origin.ASSUMED, tr("its shape could not be measured"))


def is_fastener(part: Part) -> bool:
    """Whether it is a screw or a nut beyond doubt. This costs far less than its form."""
    with suppress(*_KERNEL):
        hardware = part.body.study(hardware_of)
        return hardware is not None and hardware.certain
    return False


def _form(body: Body) -> Value[PartForm]:
    hardware = body.study(hardware_of)
    if hardware is not None and hardware.role in _FASTENERS:
        # A plain head may be a pin's, and a thin ring a pipe's flange.
        origin = Origin.MEASURED if hardware.certain else Origin.ASSUMED
        return Value(_FASTENERS[hardware.role], origin, tr("by its shape"))
    return Value(PartForm.OTHER if body.study(intricate) else _stock_form(body), Origin.MEASURED, tr("by its shape"))


def _stock_form(body: Body) -> PartForm:
    stock = body.study(stock_of)
    if stock.plate:
        return PartForm.PLATE
    if stock.turned and not stock.ring:
        if not stock.solid:
            return PartForm.TUBE
        radii = {round(s.radius, 1) for s in body.surfaces if s.form is Form.CYLINDER and not s.hollow}
        return PartForm.SHAFT if len(radii) > 1 else PartForm.BAR
    if not stock.extruded or not stock.member:
        return PartForm.OTHER
    if stock.solid:
        return PartForm.BAR
    beam = body.study(beam_of)
    return PartForm.TUBE if beam is not None and beam.closed else PartForm.EXTRUSION
