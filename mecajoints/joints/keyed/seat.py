"""The sizes of a key and its seat, whether measured, looked up or typed. Parallel and taper keys share them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.formula import Term, given, step
from mecajoints.checks.shafts.keys import ADVISED_LENGTH, Allowables, Seat
from mecajoints.drawing.meshes import Mesh, prism
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.shafts.sites import KeySite
from mecajoints.geometry.shafts.spans import Span, common, total
from mecajoints.joints.base.inputs import Choice, Number, Option
from mecajoints.joints.base.kind import Layout, Size
from mecajoints.joints.base.materials import material_inputs
from mecajoints.joints.base.values import Values
from mecajoints.joints.keyed.allowables import Strengths
from mecajoints.language import Text, number, tr
from mecajoints.standards import keys
from mecajoints.vectors import Point

ROUND_ENDS = {"A": 2, "B": 0, "C": 1}

SIZES = (
    Number("shaft_diameter", tr("Shaft diameter"), tr("Diameter of the shaft under the hub.")),
    Number("width", tr("Width"), tr("Width b of the key.")),
    Number("height", tr("Height"), tr("Height h of the key.")),
    Number("depth", tr("Depth in the shaft"), tr("Depth t1 of the seat, from the top of the uncut shaft.")),
    Number("length", tr("Length"), tr("Overall length of the key, rounded ends included.")),
    Choice(
        "form",
        tr("Form"),
        tr("Shape of the key's ends. A rounded end does not bear."),
        (
            Option("A", tr("A, both ends round")),
            Option("B", tr("B, both ends square")),
            Option("C", tr("C, one end round")),
        ),
        default="A",
    ),
    Number("bearing_length", tr("Bearing length"), tr("Straight length of the key that lies inside the hub.")),
    Choice(
        "series",
        tr("Series"),
        tr("The table that gives the key's section from the shaft's diameter."),
        (
            Option("metric", tr("Metric (ISO 773)")),
            Option("inch", tr("Inch, square (ANSI B17.1)")),
            Option("inch-rectangular", tr("Inch, rectangular (ANSI B17.1)")),
        ),
        default="metric",
        advanced=True,
    ),
)
HELD_TO_MODEL = ("shaft_diameter", "width", "height", "depth", "length")
MATERIALS = (
    *material_inputs("", tr("key stock"), "E295"),
    *material_inputs("shaft_", tr("shaft"), "S235"),
    *material_inputs("hub_", tr("hub"), "S235"),
)


@dataclass(frozen=True, kw_only=True, eq=False)
class KeyLayout(Layout):
    radials: tuple[Point, ...]
    extent: Span
    rounded: tuple[bool, bool]
    standard: bool  # whether the section is the table's for this shaft
    shear_width: float
    slope: float | None  # as measured, where a hub is modelled
    allowed: Allowables
    remarks: tuple[Text, ...]


def material_parts(site: KeySite) -> dict[str, tuple[str, ...]]:
    first, second = site.sides
    if not second and site.depth is None and site.protrusion is None:
        return {"": site.keys, "hub_": first}
    return {"": first if site.protrusion else site.keys, "shaft_": first, "hub_": second}


def lay_out_key(values: Values, site: KeySite | None, duty: str) -> KeyLayout:
    remarks: list[Text] = []
    if site is not None:
        _offer_measured(values, site)
    standard = _offer_section(values, site, remarks)
    extent, rounded = _offer_lengths(values, site, remarks)
    diameter, width, height = values["shaft_diameter"], values["width"], values["height"]
    strengths = Strengths(values, {"": height, "shaft_": diameter, "hub_": diameter})
    shear = strengths.shear("allowable_shear", "") if "allowable_shear" in values.declared else given("τ_adm", 0.0)
    allowed = Allowables(
        strengths.pressure(duty, "", "shaft_", "hub_"), shear, strengths.shear("allowable_torsion", "shaft_")
    )
    narrower = site.key_width if site and site.key_width and not values.is_typed("width") else width
    return KeyLayout(
        centre=site.position if site else (0.0, 0.0, 0.0),
        axis=site.axis if site else (0.0, 0.0, 1.0),
        radials=site.radials if site else ((1.0, 0.0, 0.0),),
        extent=extent,
        rounded=rounded,
        standard=standard,
        shear_width=min(width, narrower),
        slope=site.slope if site and (site.hub or site.slope) else None,
        allowed=allowed,
        remarks=tuple(remarks),
    )


def _offer_measured(values: Values, site: KeySite) -> None:
    values.measured("shaft_diameter", site.diameter)
    values.measured("width", site.width)
    values.measured("length", site.extent[1] - site.extent[0])
    values.measured("bore", site.bore or None)
    if site.rounded is None:
        values.assumed("length", round(site.extent[1] - site.extent[0], 4), tr("as long as the hub's keyway"))
    else:
        values.measured("form", "BCA"[sum(site.rounded)])
    if (series := keys.series_of(site.diameter, site.width, site.depth)) != "metric":
        values.measured("series", series)


def _offer_section(values: Values, site: KeySite | None, remarks: list[Text]) -> bool:
    diameter, series = values["shaft_diameter"], values["series"]
    source, listed = keys.SOURCES[series], keys.section_for(diameter, series)
    if site is None and listed is not None:
        values.standard("width", listed.width, source)
    width = values["width"]
    if width >= diameter:
        raise InputError(tr("the key is as wide as the shaft, or wider"))
    nearest = keys.section_of_width(width, diameter, series)
    usual = listed == nearest and abs(nearest.width - width) <= 0.05 + 0.005 * width
    # Of the sections that the shaft and the width suggest, the lower is the safe guess.
    guess = min(listed or nearest, nearest, key=lambda section: section.height)
    offer = values.standard if usual else values.assumed
    offer("depth", guess.depth, source)
    depth = values.measured("depth", site.depth if site else None)
    if depth >= diameter / 2:
        raise InputError(tr("the seat reaches the shaft's axis"))
    usual_depth = abs(depth - guess.depth) <= 0.2 + 1e-6
    if usual and usual_depth:
        values.standard("height", guess.height, source)
    else:
        standing = min(guess.height - guess.depth, site.hub_depth or np.inf) if site else guess.height - guess.depth
        values.assumed("height", min(guess.height, depth + standing), tr("stands no higher than a standard key"))
    if site is not None:
        values.measured("height", depth + site.protrusion if site.protrusion else site.height)
    height = values["height"]
    if height <= depth and values.is_typed("height"):
        raise InputError(tr("the key is no higher than its seat is deep"))
    standard = usual and usual_depth and abs(height - guess.height) <= 0.2
    if listed is None:
        remarks.append(tr("{source} lists no key for a shaft of {diameter} mm", source=source, diameter=diameter))
    elif not standard:
        remarks.append(
            tr(
                "not the standard seat, and used as it is: {source} gives this shaft a key of {width} × {height} mm, "
                "sunk by {depth} mm",
                source=source,
                width=float(listed.width),
                height=float(listed.height),
                depth=float(listed.depth),
            )
        )
    return standard


def _offer_lengths(values: Values, site: KeySite | None, remarks: list[Text]) -> tuple[Span, tuple[bool, bool]]:
    width, ends = values["width"], ROUND_ENDS[values["form"]]
    if site is None and values.is_typed("bearing_length"):
        values.assumed("length", values["bearing_length"] + ends * width / 2, tr("from the bearing length"))
    if site is not None and site.rounded is None and not values.is_typed("length"):
        # A hub too thin for a whole key sits on the straight part of a longer one.
        thin = values["length"] < 2 * width
        ends = ROUND_ENDS[values.assumed("form", "B" if thin else "A", tr("the key is not modelled"))]
    length = values["length"]
    straight = length - ends * width / 2
    if straight <= 1e-6:
        raise InputError(tr("the key is no longer than its rounded ends"))
    if site is None:
        extent, rounded = (-length / 2, length / 2), (ends == 2, ends > 0)
        values.assumed("bearing_length", straight, tr("the hub covers the whole key"))
    else:
        bearing, extent, rounded = min(_placings(values, site, ends))
        values.hold_to_model("bearing_length", bearing)
        if values.is_typed("form") and ends < sum(site.rounded or ()) and bearing > total(site.flanks) + 0.1:
            values.what_if(tr("the seat has round ends where the key is typed as square"))
        if bearing < 1e-3:
            if not values.is_typed("bearing_length"):
                raise NotCheckable(tr("no straight part of the key lies inside the hub"))
        elif site.hub is None or site.rounded is None:
            bearing = bearing if values.is_typed("length") else min(bearing, ADVISED_LENGTH * values["shaft_diameter"])
            why = tr("no hub is modelled") if site.hub is None else tr("the key is not modelled")
            values.assumed("bearing_length", round(bearing, 4), why)
        else:
            values.measured("bearing_length", round(bearing, 4))
    if values["bearing_length"] > straight + 1e-3:
        text = tr("the bearing length is more than the key's straight length of {length} mm", length=straight)
        if values.is_typed("length"):
            raise InputError(text)
        remarks += [] if site else [text]
    return extent, rounded


def _placings(values: Values, site: KeySite, ends: int) -> Iterator[tuple[float, Span, tuple[bool, bool]]]:
    """Each way that the key may lie, with the length that then bears. Only a typed length or form leaves a choice."""
    (low, high), length, radius = site.extent, values["length"], values["width"] / 2
    spare = high - low - length
    shapes = [(ends == 2, ends > 0), (ends > 0, ends == 2)]
    if spare > -1e-3:
        starts = [low, low + spare]
    else:  # a longer seat grows away from an open end, else both ways
        open_ends: dict[object, float] = {(False, True): low, (True, False): low + spare}
        starts = [open_ends.get(site.rounded, low + spare / 2)]
    for start in starts:
        for rounded in [site.rounded] if site.rounded in shapes else shapes:
            assert rounded is not None
            straight = (start + rounded[0] * radius, start + length - rounded[1] * radius)
            flanks = list(site.flanks)
            if spare < -1e-3 or ends != sum(site.rounded or rounded) or 2 * radius < site.width - 1e-3:
                # The seat is to be cut anew for this key; what interrupts its flanks stays.
                flanks[0] = (-np.inf, flanks[0][1])
                flanks[-1] = (flanks[-1][0], np.inf)
            bearing = common([straight], flanks, [straight] if site.hub is None else site.hub)
            yield total(bearing), (start, start + length), rounded


def seat_terms(values: Values, layout: KeyLayout, count: int = 1) -> tuple[Seat, Term]:
    """The seat as the mechanics take it, and the length of the rounded ends."""
    width = given("b", layout.shear_width, "mm", tr("Width"))
    seat = Seat(
        values.term("shaft_diameter", "d"),
        given("d_i", values.get("bore") or 0.0, "mm", tr("Bore of the shaft")),
        width,
        values.term("depth", "t_1"),
        values.term("bearing_length", "l"),
        count,
    )
    ends = sum(layout.rounded)
    return seat, step("l_e", width if ends == 2 else width / 2 if ends else 0.0, "mm", tr("Rounded ends"))


def designation(values: Values, standard: str | None) -> str:
    sizes = [values[key] for key in ("width", "height", "length")]
    if values["series"] != "metric":
        return " × ".join(map(keys.inches, sizes)) + " in" + (", ANSI B17.1" if standard else "")
    return f"{values['form']} " + " × ".join(map(number, sizes)) + (f", {standard}" if standard else "")


def key_meshes(values: Values, layout: KeyLayout, count: int = 1) -> Iterator[Mesh]:
    """A little larger than the key, so that it shows through a modelled one."""
    axis, swell = np.array(layout.axis), 0.02 * values["width"]
    radius = values["width"] / 2
    outline: list[tuple[float, float]] = []
    for end, sign, rounded in zip(layout.extent, (-1, 1), layout.rounded, strict=True):
        if rounded:
            angles = np.linspace(-np.pi / 2, np.pi / 2, 13)
            along = end - sign * radius + sign * (radius + swell) * np.cos(angles)
            outline += zip(along, sign * (radius + swell) * np.sin(angles), strict=True)
        else:
            outline += [(end + sign * swell, side * sign * (radius + swell)) for side in (-1, 1)]
    radials = [np.array(radial) for radial in layout.radials[:count]]
    if len(radials) < count:
        radials.append(-radials[0] / 2 + np.cross(axis, radials[0]) * 3**0.5 / 2)
    for radial in radials:
        floor = layout.centre + (values["shaft_diameter"] / 2 - values["depth"]) * radial
        yield prism(floor + np.array(outline) @ [axis, np.cross(radial, axis)], (values["height"] + swell) * radial)


def longer_keys(values: Values, site: KeySite | None, counts: tuple[int, ...] = ()) -> Iterator[Size]:
    """Standard lengths up to the advised one: first those that the hub allows, then those that need a longer hub."""
    width, ends = values["width"], ROUND_ENDS[values["form"]] * values["width"] / 2
    longest = max(ADVISED_LENGTH * values["shaft_diameter"] + ends, values["length"])
    lengths = [length for length in keys.lengths(values["series"]) if ends + width / 2 <= length <= longest + 1e-6]
    for longer_hub in (False, True) if site or values.is_typed("bearing_length") else (False,):
        for count in counts or (1,):
            for length in lengths:
                if site and count > len(site.radials) and length < values["length"] - 1e-3:
                    continue  # a second key is made like the first
                inputs: dict[str, float] = {"length": length} | ({"count": count} if counts else {})
                needs = None
                if longer_hub:
                    inputs["bearing_length"] = length - ends
                    needs = tr("a hub that covers {length} mm of the key", length=length - ends)
                elif values.is_typed("bearing_length") and values["bearing_length"] > length - ends:
                    inputs["bearing_length"] = length - ends
                if site and length > site.extent[1] - site.extent[0] + 1e-3:
                    needs = _and(tr("a seat {length} mm long", length=length), needs)
                if site and count > len(site.radials):
                    needs = _and(tr("a second seat and keyway"), needs)
                yield Size(inputs, needs)


def _and(first: Text, second: Text | None) -> Text:
    return first if second is None else tr("{first}, and {second}", first=first, second=second)
