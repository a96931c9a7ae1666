"""Finding pinned joints. Only a modelled pin is believed: an empty hole may as well be a bolt's."""

from collections.abc import Iterator

from mecajoints.errors import PickError
from mecajoints.geometry.model import Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.search import Search
from mecajoints.geometry.shafts.pins import Stack, pin_site, stack_of_pin
from mecajoints.geometry.shafts.pinstock import Pin, pin_of
from mecajoints.geometry.shafts.sites import PinSite
from mecajoints.geometry.site import CONFIDENT, Proposal
from mecajoints.language import tr

SLENDEREST = 16  # diameters; a longer bar is a shaft or a guide

_WHAT = {
    "transverse": tr("a pin across a shaft and its hub"),
    "axial": tr("a pin along a shaft, half in its hub"),
    "clevis": tr("a pin through a fork and its eye"),
    "cantilever": tr("a pin between two parts"),
}


def find_pins(search: Search) -> Iterator[Proposal]:
    # A shaft that carries a key or a spline is no pin, nor is the bolt of a proposed bolt group.
    taken = {
        name for kind, found in search.found if kind in ("key", "taper-key", "spline") for name in found.site.parts
    }
    proposals = []
    for part in search.each(search.model.parts):
        if part.name not in taken and (part.name not in search.fasteners or _catalogued_pin(part)):
            with search.guarding(part):
                pin = part.body.study(pin_of)
                if pin and not pin.driven and pin.extent[1] - pin.extent[0] <= SLENDEREST * pin.diameter:
                    proposals += _proposals(search, part, pin)
    # A plain shaft in its hubs looks like a pin in its holes, until a pin crosses it.
    pinned = {name for each in proposals if each.confidence >= 0.9 for name in each.site.parts}
    for proposal in proposals:
        name = proposal.picks[0].part.name
        if name not in pinned:
            search.fasteners.update([name] if proposal.confidence >= CONFIDENT else [])
            yield proposal


def _catalogued_pin(part: Part) -> bool:
    numbers = ("2338", "2339", "2340", "2341", "873", "874", "875")
    return str(part.source.catalogue.get("type", "")).startswith(tuple(f"ISO{number}" for number in numbers))


def _proposals(search: Search, part: Part, pin: Pin) -> list[Proposal]:
    stack = stack_of_pin(search.model, part, pin)
    names = {wall.part.name for wall in stack.walls}
    if len(names) < 2 or names & search.fasteners:  # with a nut on it, it is a stud
        return []
    try:
        site = pin_site(stack)
    except PickError:
        return []
    reason = tr("{what}, Ø{diameter}", what=_WHAT[site.arrangement], diameter=stack.diameter)
    pick = Pick(part, "Face", pin.shank.band.faces[0])
    confidence = _confidence(stack, pin, site)
    return [Proposal(site=site, picks=(pick,), confidence=confidence, reason=reason)] if confidence > 0.2 else []


def _confidence(stack: Stack, pin: Pin, site: PinSite) -> float:
    sizes, diameter = dict(site.sizes), stack.diameter
    play = max(wall.play for wall in stack.walls)
    # A bolt has a clearance hole, and a stud is larger than its tapped hole.
    fitted = play <= 0.05 + 0.01 * diameter and (
        pin.type == "spring" or min(w.play for w in stack.walls) > -0.03 * diameter
    )
    filled = site.grip > 0.6 * (pin.extent[1] - pin.extent[0])
    plain = not pin.headed and not sizes.get("pin_bore")
    if site.arrangement in ("transverse", "axial"):
        return 0.9 if fitted and plain else 0.45
    if not filled:
        return 0.1
    if site.arrangement == "clevis":
        snug = sizes["gap"] <= diameter / 2 and play <= 0.05 + 0.035 * diameter
        return 0.8 if snug and plain and len(site.sides[1]) == 1 else 0.6 if snug and plain and fitted else 0.4
    touching = sizes["arm"] - sizes["loaded_length"] / 2 < diameter / 2
    return 0.6 if fitted and plain and touching and diameter <= 25 else 0.3
