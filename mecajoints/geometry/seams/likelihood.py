"""How sure it is that two parts which meet are welded. Shape alone cannot tell: these are rules of thumb."""

from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.pieces import WIDEST_GAP
from mecajoints.geometry.seams.seam import Arrangement, Seam, SeamForm, WeldSite
from mecajoints.geometry.seams.stock import Stock
from mecajoints.language import Text, tr

THINNEST = 0.8  # mm of wall
THICKEST_LAP = 30.0  # mm
SHORTEST = 30.0  # mm in all; EN 1993-1-8 lets no shorter fillet carry load


def judge(site: WeldSite, first: Stock, second: Stock, crossed: bool) -> tuple[float, Text]:
    """The confidence and its reason."""
    seams = site.seams
    shares = dict.fromkeys(Arrangement, 0.0)
    for seam in seams:
        shares[seam.arrangement] += seam.length
    arrangement = max(shares, key=lambda key: shares[key])
    main = [seam for seam in seams if seam.arrangement is arrangement]
    longest = max(main, key=lambda seam: seam.length)
    length, walls = sum(seam.length for seam in seams), longest.thicknesses

    if first.shaped or second.shaped:
        return 0.25, tr("the parts touch, but one looks cast, moulded or machined")
    if min(walls) < THINNEST or max(walls) > max(25, 8 * min(walls)):
        return 0.25, tr("the parts touch, but a wall is too thin for the other to be welded to it")
    if (seated := _seated(longest, first, second)) is not None:
        return seated
    if arrangement is Arrangement.LAP and site.all_round and longest.tubes[1] and not first.plate:
        return 0.45, tr("one tube is slid into another")
    confidence, reason = _by_arrangement(arrangement, main, first, second)
    if crossed:
        confidence, reason = min(confidence, 0.7), tr("two members run into each other, untrimmed")
    if length < max(SHORTEST, 2.5 * min(walls)) or length < 0.5 * min(first.sizes[1], second.sizes[1], 60):
        return min(confidence, 0.35), tr("the parts touch over a short length only")
    if max(seam.gap for seam in seams) > 0.5:
        confidence -= 0.1
    return round(confidence, 2), reason


def piled(stocks: dict[Part, Stock], pairs: list[tuple[Part, Part]]) -> set[Part]:
    """The plates within a pile of four or more, such as knives and spacers on a shaft. They are clamped, not welded."""
    plates = {part: (part.placed(s.centre), part.turned(s.normal)) for part, s in stocks.items() if s.plate}
    covered: dict[Part, set[bool]] = {}
    laps = []
    for one, other in pairs:
        if one in plates and other in plates and abs(plates[one][1] @ plates[other][1]) > 0.999:
            offset = plates[other][0] - plates[one][0]
            height = offset @ plates[one][1]
            touching = abs(abs(height) - (stocks[one].sizes[0] + stocks[other].sizes[0]) / 2) < WIDEST_GAP
            if touching and offset @ offset - height**2 < max(stocks[one].sizes[1], stocks[other].sizes[1]) ** 2 / 4:
                laps.append((one, other))
                covered.setdefault(one, set()).add(bool(height > 0))
                covered.setdefault(other, set()).add(bool(offset @ plates[other][1] < 0))
    return {part for lap in laps if all(len(covered[part]) == 2 for part in lap) for part in lap}


def _seated(seam: Seam, first: Stock, second: Stock) -> tuple[float, Text] | None:
    for held, tube, leg in ((second, seam.tubes[1], seam.legs[1]), (first, seam.tubes[0], seam.legs[0])):
        # Round a part that goes through a bore, one leg runs along that part and the other all round it.
        through = (
            held is second
            and held.turned
            and seam.closed
            and abs(leg[0] @ leg[len(leg) // 2]) > 0.99
            and leg[0] @ leg[len(leg) // 2] > 0
        )
        if through and seam.form is SeamForm.FILLET:
            if (
                tube is not None
                and held.length > 2 * held.sizes[0]
                and held.gauge < 0.15 * tube.width
                and (first.plate or (first.member and first.sizes[2] > 3 * tube.width))
            ):
                return 0.6, tr("a tube goes through a hole in another part")
            return 0.3, tr("a round part sits in a bore")
    if first.ring or (second.ring and not first.turned):
        return 0.3, tr("a ring or a spacer is seated against another part")
    stub = first.turned and first.length > 1.5 * first.sizes[0] and second.member and not second.turned
    if not stub and (first.block or first.rod):
        return 0.35, tr("a solid part is seated on another")
    return None


def _by_arrangement(arrangement: Arrangement, seams: list[Seam], first: Stock, second: Stock) -> tuple[float, Text]:
    # Behind a coped end, the rays that look for a closed section may leave through the opening.
    tube = any(seam.tubes[0] for seam in seams) or (first.turned and not first.rod and not first.plate)
    if arrangement is Arrangement.MITRE:
        return 0.95, tr("two ends meet in a mitre")
    if arrangement is Arrangement.BUTT:
        return (0.85 if tube else 0.7), tr("two parts meet end to end")
    if arrangement is Arrangement.LAP:
        if all(seam.form is SeamForm.BUTT for seam in seams):
            return 0.3, tr("two parts are stacked with their edges flush")
        if (first.turned or second.turned) and all(seam.corner_radius for seam in seams):
            return 0.45, tr("a round part lies along another, and may only rest there")
        walls = max(seams, key=lambda seam: seam.length).thicknesses
        cover = (
            any(stock.plate and stock.sizes[1] > 400 for stock in (first, second))
            and min(first.sizes[2], second.sizes[2]) > 350
        )
        if cover or max(walls) > min(THICKEST_LAP, 4 * min(walls)):
            return 0.4, tr("one part lies flat on another, and may only rest there")
        return 0.6, tr("one part laps another, with no bolt through both")
    if tube:
        return 0.9, tr("the end of a tube stands on another part")
    if arrangement is Arrangement.CORNER:
        return 0.75, tr("two parts meet at a corner")
    if first.rod:
        return 0.65, tr("the end of a round bar stands on another part")
    if first.plate:
        return 0.8, tr("the edge of a plate stands on another part")
    return 0.8, tr("the end of a section stands on another part")
