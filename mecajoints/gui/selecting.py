"""Which parts FreeCAD's selection means, and hearing when it changes."""

from collections.abc import Callable, Iterable

from mecajoints import host
from mecajoints.geometry.parts.source import Source
from mecajoints.gui.qt import Gui

FULL_PATHS = 0  # FreeCAD otherwise resolves a selection to its leaf, and loses the instance


def under_selection(document: host.Document, sources: Iterable[Source]) -> set[str]:
    """The ids of those that are selected, by a container above them, a feature inside them or a face of theirs."""
    places, within, solids = set(), set(), dict[tuple[str, ...], set[int]]()
    for item in Gui.Selection.getSelectionEx(document.Name, FULL_PATHS):
        for path in item.SubElementNames or ("",):
            *names, element = path.split(".")
            place = (item.Object.Name, *(name for name in names if not name.startswith(";")))
            numbers = _solids_with(item.Object, path) if element else None
            chains = {place[i:j] for i in range(len(place)) for j in range(i + 1, len(place) + 1)}
            if numbers is None:
                places.add(place)
                within |= chains  # a folder may stand before the part's own path
            else:
                for chain in chains:
                    solids.setdefault(chain, set()).update(numbers)
    found = set()
    for source in sources:
        own = (source.root, *source.path.split(".")[:-1])
        above = any(own[:end] in places for end in range(1, len(own)))
        if above or own in within or source.solid in solids.get(own, ()):
            found.add(source.id)
    return found


def _solids_with(root: host.DocumentObject, path: str) -> list[int] | None:
    """Those of an object's several solids that have this face, edge or vertex. None stands for the whole object."""
    holder, _, name = path.rpartition(".")
    whole = host.Part.getShape(root, f"{holder.partition(';')[0].rstrip('.')}." if holder else "")
    lists = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}.get(name.rstrip("0123456789"))
    if lists is None or whole.isNull() or whole.countElement("Solid") < 2:
        return None
    element = whole.getElement(name)
    return [number for number, solid in enumerate(whole.Solids) if any(map(element.isSame, getattr(solid, lists)))]


class Listener:
    """FreeCAD calls these by name. `heard` is told whether something was added, its document, object and path."""

    def __init__(self, heard: Callable[[bool, str, str, str], None]) -> None:
        self._heard = heard

    def addSelection(self, document: str, name: str, path: str, position: object) -> None:
        self._heard(True, document, name, path)

    def removeSelection(self, document: str, name: str, path: str) -> None:
        self._heard(False, document, name, path)

    def clearSelection(self, document: str) -> None:
        self._heard(False, document, "", "")
