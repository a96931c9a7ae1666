"""The parts of a document, in model axes, with what the document says of each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from mecajoints import host
from mecajoints.document import naming, storage
from mecajoints.document.counting import Counting
from mecajoints.document.lineage import catalogue_of
from mecajoints.document.material_cards import Cards
from mecajoints.document.references import references_of
from mecajoints.document.staleness import staleness
from mecajoints.document.threads import holes_in, threads_of
from mecajoints.document.tree import Instance, instances, top_level
from mecajoints.document.unread import unread_of
from mecajoints.geometry.body import Body
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.parts.source import Source


def read_model(document: host.Document, known: Iterable[Body] = ()) -> Model:
    """Each real part once. What the document's joints, loads and supports pick stays in."""
    picks = [pick for obj in document.Objects if storage.is_ours(obj) for pick in references_of(obj)]
    picked_roots = {root.Name for root, _ in picks}
    roots = [obj for obj in top_level(document) if obj.Name in picked_roots or not is_definition(obj)]
    found = [one for root in roots for one in instances(root)]
    counting = Counting(found, picks)
    labels, former, stale = naming.labels(counting.standing), naming.former_names(found), staleness(document)
    sources = {
        one: Source(one.root.Name, one.path, 0, label, fault=stale.fault(one, label)) for one, label in labels.items()
    }
    numbered = [(one, index) for one in sources for index in range(len(one.solids))]
    draft = Model(((one.solids[index], replace(sources[one], solid=index)) for one, index in numbered), known)
    parts: dict[Instance, list[Part]] = {one: [] for one in sources}
    for (one, _), part in zip(numbered, draft.all_parts, strict=True):
        parts[one].append(part)

    final, left_out = counting.sort(parts)
    cards, holes = Cards(), cache(holes_in)
    grounded = {obj.ObjectToGround for obj in document.Objects if hasattr(obj, "ObjectToGround")}
    described = []
    for one in final:
        for part, (member, label) in zip(parts[one], _members(one, labels[one]), strict=True):
            index, drilled = part.source.solid, holes(member.target)
            source = replace(
                part.source,
                label=label,
                former_label=name if (name := former.get((one, index), label)) != label else "",
                catalogue=catalogue_of(member.target),
                material=cards.material_of(*dict.fromkeys((member, one)), solid=index),
                threads=threads_of(one, part, drilled) if drilled else (),
                grounded=any(obj in grounded for obj in one.members),
                left_out=left_out.get(part),
            )
            described.append((part.shape, source))
    counted = [part for one in final for part in parts[one] if part not in left_out]
    unread = (unread_of(one, replace(sources[one], solid=len(one.solids)), counted, counting.uses) for one in final)
    return Model(described, [part.body for part in draft.all_parts], filter(None, unread))


def is_definition(obj: host.DocumentObject) -> bool:
    """Whether a top-level object is only what a STEP import has left as the original of its links."""
    links = [user for user in obj.InList if getattr(user, "LinkedObject", None) is obj]
    return any(holder.isDerivedFrom("App::LinkGroup") for link in links for holder in link.InList)


def _members(one: Instance, label: str) -> Iterator[tuple[Instance, str]]:
    """For each solid, what makes it and its label: in a compound, the member that it comes from."""
    inner = _inside(one) if len(one.solids) > 1 else []
    labels = naming.labels(inner)
    waiting = [(member, _outline(solid)) for member in inner for solid in member.solids]
    for solid in one.solids:
        outline = _outline(solid) if waiting else None
        index = next((index for index, (_, other) in enumerate(waiting) if other == outline), None)
        member = one if index is None else waiting.pop(index)[0]
        own = labels.get(member, label)
        yield member, own if naming.is_telling(own) else label


def _inside(one: Instance) -> Sequence[Instance]:
    if not one.target.isDerivedFrom("Part::Compound"):
        return []
    members = [member for link in one.target.Links for member in instances(link)]
    return [deepest for member in members for deepest in _inside(member) or [member]]


def _outline(solid: host.Shape) -> object:
    """A compound keeps its members' order, but once it is saved no longer shares their shapes."""
    return solid.countElement("Face"), solid.countElement("Edge"), round(sum(edge.Length for edge in solid.Edges), 1)
