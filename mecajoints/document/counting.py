"""Which of a document's instances are parts of the assembly, so that each real part counts once."""

from collections.abc import Mapping, Sequence
from functools import cache

from mecajoints import host
from mecajoints.document.lineage import Use, Uses, ancestry, body_of, is_flat_pattern
from mecajoints.document.tree import Instance, is_link
from mecajoints.geometry import places
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.language import Text, tr

_STAGE = 0.1  # of its stock, that a feature keeps in place; a neighbour that it is cut to shares far less
_CLASH = 0.02  # of the larger's volume
_TWIN = 0.95  # of the larger's volume


class Counting:
    def __init__(self, found: Sequence[Instance], picks: Sequence[tuple[host.DocumentObject, str]]) -> None:
        """`picks` are the references that the document's joints, loads and supports store."""
        by_root: dict[str, set[str]] = {}
        for root, path in picks:
            by_root.setdefault(root.Name, set()).add(path[: path.rfind(".") + 1])
        self._picked = {one for one in found if any(p.startswith(one.path) for p in by_root.get(one.root.Name, ()))}
        self._tools = {obj.FullName for one in self._picked for obj in one.members}
        self.uses = Uses()
        self._uses = self.uses.of
        self._is_loose_assembly = cache(_is_loose_assembly)
        self._makes_a_solid = cache(_makes_a_solid)
        self._is_used_up = cache(self._used_up)
        self._is_assembled = cache(self._assembled)
        standing = [one for one in found if not any(map(self._is_used_up, one.members))]
        beside = {one for one in standing if self._is_beside_assembly(one)}
        # Those that may be parts. Joints that were made on an assembly's originals keep them.
        self.standing = standing if beside & self._picked else [one for one in standing if one not in beside]

    def _used_up(self, obj: host.DocumentObject) -> bool:
        """Whether a feature, such as a cut or a fillet, has made another shape out of this one."""
        for user, use in self._uses(obj):
            if use not in (Use.STOCK, Use.TOOL) or not self._makes_a_solid(user):
                continue
            # FreeCAD hides both shapes of a cut. A tool that was shown again is a part, to which another is fitted.
            base: host.DocumentObject = getattr(user, "Base", None)
            fitted = use is Use.TOOL and not user.isDerivedFrom("Part::Fuse") and hasattr(base, "Visibility")
            if not (fitted and ((obj.Visibility and not base.Visibility) or self._is_picked_tool(obj, user))):
                return True
        return False

    def _is_picked_tool(self, obj: host.DocumentObject, user: host.DocumentObject) -> bool:
        return obj.FullName in self._tools and not user.isDerivedFrom("Part::Common")

    def _is_beside_assembly(self, one: Instance) -> bool:
        for step in one.steps:
            if step.repeated or (_is_assembly(step.obj) and not self._is_assembled(step.obj)):
                return False
            if self._is_assembled(step.obj):
                return True
            if is_link(step.obj):
                return False
        return False

    def _assembled(self, obj: host.DocumentObject) -> bool:
        """Whether an assembly holds a link to it."""
        links = [user for user, use in self._uses(obj) if use is Use.COPY and hasattr(user, "LinkedObject")]
        return any(
            _is_in_assembly(link) if link.getParentGeoFeatureGroup() else self._is_loose_assembly(link.Document)
            for link in links
        )

    def sort(self, parts: Mapping[Instance, Sequence[Part]]) -> tuple[list[Instance], dict[Part, Text]]:
        """Those that are no earlier stage of another, and why some of their solids are left out all the same."""
        by_object: dict[str, list[Instance]] = {}
        for one in parts:
            by_object.setdefault(one.obj.FullName, []).append(one)
        final = [one for one in parts if not self._is_stage(one, parts, by_object)]
        owner = {part: one for one in final for part in parts[one]}
        reasons = {
            part: tr("it is a flat pattern")
            for part, one in owner.items()
            if is_flat_pattern(one.target) and one not in self._picked
        }
        shown = [part for part, one in owner.items() if part not in reasons and self._is_shown(one)]
        if not shown:  # as in a document that a script has saved with no window
            shown = [part for part in owner if part not in reasons]
        reasons |= self._twins(shown, owner)
        kept = {part for part in shown if part not in reasons}
        counted = [part for part in owner if part in kept or (part not in reasons and owner[part] in self._picked)]
        decided = {*counted, *reasons}
        return final, reasons | self._leftovers([part for part in owner if part not in decided], counted, owner)

    def _is_stage(
        self, one: Instance, parts: Mapping[Instance, Sequence[Part]], by_object: Mapping[str, list[Instance]]
    ) -> bool:
        """An addon's features name their stock as they please, and may be shown where it is not installed."""
        for user, use in self._uses(one.obj):
            rolled_back = one.obj.Visibility and not user.Visibility and not self._uses(user)
            if use is not Use.UNKNOWN or rolled_back:
                continue
            later = [part for other in by_object.get(body_of(user).FullName, ()) for part in parts[other]]
            if not later and self._is_used_up(user) and not one.obj.Visibility and _holds_its_box(user, one.obj):
                return True
            for part in parts[one]:
                for other in places.near(part, later, 0):
                    # What is shown must be more than the host of something small that is sunk in it.
                    volume = part.body.volume if one.obj.Visibility else min(part.body.volume, other.body.volume)
                    if places.shares(part, other, _STAGE * volume):
                        return True
        return False

    def _is_shown(self, one: Instance) -> bool:
        """A hidden compound, made for a drawing or a mesh, still stands for its members where those are shown."""
        if one.hidden == (one.obj,) and one.obj.isDerivedFrom("Part::Compound"):
            return any(m.Visibility and not any(user.Visibility for user, _ in self._uses(m)) for m in one.obj.Links)
        return not one.hidden

    def _copies(self, one: Instance) -> list[host.DocumentObject]:
        """The links, mirrors and clones that it, or a container that it is in, is the original of."""
        return [body_of(user) for obj in one.members for user, use in self._uses(obj) if use is Use.COPY]

    def _twins(self, shown: Sequence[Part], owner: Mapping[Part, Instance]) -> dict[Part, Text]:
        """An original that is still shown, with a copy lying exactly on it."""
        reasons: dict[Part, Text] = {}
        for part in shown:
            copies = self._copies(owner[part])
            for other in places.near(part, shown, 0) if copies and part not in reasons else ():
                if other in reasons or not any(obj in copies for obj in owner[other].members):
                    continue
                if places.shares(part, other, _TWIN * max(part.body.volume, other.body.volume)):
                    twin, kept = (other, part) if owner[part] in self._picked else (part, other)
                    if owner[twin] not in self._picked:
                        reasons[twin] = tr("it is the same part as {part}, in the same place", part=kept.source.label)
                        break
        return reasons

    def _leftovers(
        self, hidden: Sequence[Part], counted: Sequence[Part], owner: Mapping[Part, Instance]
    ) -> dict[Part, Text]:
        reasons: dict[Part, Text] = {}
        for part in hidden:
            if rival := places.in_place_of(part, places.near(part, counted, 0)):
                reasons[part] = _variant_of(rival)
        copies = {part: [obj for obj in self._copies(owner[part]) if obj not in owner[part].members] for part in hidden}

        def joins(part: Part, other: Part) -> bool:
            if not copies[part]:
                return places.touches(part, other, WIDEST_GAP)
            # An original is a part too only where it was put on purpose, and not merely left where it was drawn.
            if any(obj in copies[part] for obj in owner[other].members) or owner[part].obj in ancestry(
                owner[other].obj
            ):
                return False
            return places.touches(part, other, places.SEATED)

        waiting = [part for part in hidden if part not in reasons and not (copies[part] and _clashes(part, counted))]
        reached, joined = set(places.reached(counted, waiting, joins)), list[Part]()
        for part in hidden:
            if part in reached:  # of variants that are all hidden, the first stands for the others
                rival = places.in_place_of(part, places.near(part, joined, 0))
                reasons |= {part: _variant_of(rival)} if rival else {}
                joined += [] if rival else [part]
            elif copies[part]:
                reasons[part] = tr("it is hidden, and only the original of {part}", part=copies[part][0].Label)
            elif part not in reasons:
                reasons[part] = tr("it is hidden, and touches nothing that is shown")
        return reasons


def _variant_of(part: Part) -> Text:
    return tr("it is hidden, and takes the place of {part}", part=part.source.label)


def _clashes(part: Part, others: Sequence[Part]) -> bool:
    return any(
        places.shares(part, other, _CLASH * max(part.body.volume, other.body.volume))
        for other in places.near(part, others, 0)
    )


def _makes_a_solid(user: host.DocumentObject) -> bool:
    """A section or a flat view uses nothing up. A feature that has no shape yet is taken to make one."""
    return user.Shape.isNull() or (user.Shape.countElement("Face") > 0 and bool(user.Shape.Solids or user.Shape.Shells))


def _holds_its_box(user: host.DocumentObject, obj: host.DocumentObject) -> bool:
    shapes = [host.Part.getShape(one) for one in (user, obj)]
    if any(shape.isNull() for shape in shapes) or not shapes[0].BoundBox.intersect(shapes[1].BoundBox):
        return False
    boxes = [shapes[0].BoundBox.intersected(shapes[1].BoundBox), *(shape.BoundBox for shape in shapes)]
    common, *whole = (box.XLength * box.YLength * box.ZLength for box in boxes)
    return bool(common > 0.5 * min(whole))


def _is_assembly(obj: host.DocumentObject) -> bool:
    """FreeCAD's own, or that of the Assembly4 workbench."""
    return obj.isDerivedFrom("App::Part") and (obj.TypeId.startswith("Assembly::") or obj.Type == "Assembly")


def _is_in_assembly(link: host.DocumentObject) -> bool:
    holder = link.getParentGeoFeatureGroup()
    while holder is not None and not _is_assembly(holder):
        holder = holder.getParentGeoFeatureGroup()
    return holder is not None


def _is_loose_assembly(document: host.Document) -> bool:
    """FreeCAD 0.20 drops an assembly's container, and keeps its links and its joints."""
    objects = document.Objects
    return any(hasattr(obj, "ObjectToGround") for obj in objects) and not any(map(_is_assembly, objects))
