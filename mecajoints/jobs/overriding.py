"""A job on a document that has joints, loads or supports of its own: both count, and the job has the last word."""

from collections.abc import Iterable, Mapping, Sequence

from mecajoints.assembly.items import Item
from mecajoints.assembly.loading import SUPPORT, Applied
from mecajoints.joints.base.evaluate import Joint
from mecajoints.language import Text, tr


def overridden(held: Mapping[str, Item], written: Sequence[Item]) -> dict[str, Text]:
    """Those of the document's items that the job replaces, each with the sentence that says so."""
    joints = [item for item in written if isinstance(item, Joint)]
    applied = [item for item in written if isinstance(item, Applied)]
    found = {}
    for key, item in held.items():
        if isinstance(item, Joint):
            rival = next((joint.name for joint in joints if _same_joint(item, joint)), None)
            place = tr('{table} "{name}"', table=tr("joint"), name=item.name)
        else:
            rival, place = next((other.name for other in applied if _replaces(other, item)), None), item.place
        if rival is not None:
            found[key] = tr(
                '{place} of the document is left out: the job has "{name}" in its place', place=place, name=rival
            )
    return found


def taken_in(kept: Iterable[Item]) -> list[Text]:
    """Results list the joints. What else comes from the document would act unseen."""
    places = [item.place for item in kept if isinstance(item, Applied)]
    return [tr("Taken from the document, besides the job: {items}", items=places)] if places else []


def _same_joint(held: Joint, written: Joint) -> bool:
    if held.kind is not written.kind:
        return False
    if held.picks and set(held.picks) == set(written.picks):
        return True
    parts = [joint.site and set(joint.site.parts) for joint in (held, written)]
    return held.name == written.name and (held.fault is not None or parts[0] == parts[1])


def _replaces(written: Applied, held: Applied) -> bool:
    if written.role is not held.role:
        return False
    # Two sets of supports would share the load, and so relieve joints that either one overloads.
    if held.role is SUPPORT or written.name == (held.asked_name or held.name):
        return True
    places = [
        {(patch.part, *(round(x, 3) for x in patch.centre)) for patch in item.patches} for item in (written, held)
    ]
    return written.typed == held.typed and places[0] == places[1]
