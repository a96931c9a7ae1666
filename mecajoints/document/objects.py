"""The document object of a joint, a load, a support or a combination. Saved documents name this module and class."""

import importlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from mecajoints import host
from mecajoints.document import properties, results, storage
from mecajoints.document.references import set_picks
from mecajoints.errors import InputError
from mecajoints.files import storable
from mecajoints.geometry.model import Pick
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text, tr


class Feature:
    """All state is in the object's properties."""

    def execute(self, obj: host.DocumentObject) -> None:
        # Most joints wait for the end of the recompute, when every part around them is up to date.
        if not obj.Document.Recomputing or any(not user.hasExtension("App::GroupExtension") for user in obj.InList):
            results.publish(obj.Document)

    def onChanged(self, obj: host.DocumentObject, name: str) -> None:
        document = obj.Document
        replaying = document is None or document.Restoring or document.Transacting or "Restore" in obj.State
        if not replaying and not properties.is_showing() and storage.is_ours(obj):
            if name not in ("Visibility", "Label2"):
                results.note_edit(obj)  # a frozen object tells no observer
            with suppress(InputError):  # it comes back as the reason why the joint is unchecked
                # Nor does it get touched, so no recompute would follow.
                if properties.take(obj, name) and "Touched" not in obj.State and not document.Recomputing:
                    results.publish(document)

    def onDocumentRestored(self, obj: host.DocumentObject) -> None:
        results.restored(obj)
        _dress(obj)
        # By name, since that module builds on this one.
        importlib.import_module("mecajoints.document.sheets").follow(obj.Document)

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    # FreeCAD 0.20 knows only these names.
    __getstate__, __setstate__ = dumps, loads


def create(
    document: host.Document,
    declaration: storage.Declaration,
    name: str | None = None,
    picks: Sequence[Pick] = (),
    typed: Mapping[str, Any] | None = None,
    loads: Loads | None = None,
    defaults: Mapping[str, Any] | None = None,
) -> host.DocumentObject:
    """Add a joint (given its kind) or a load, support or combination (given its role). Values are plain."""
    results.watch(document)
    name = name and storable(name)
    obj = document.addObject("App::FeaturePython", declaration.key.title().replace("-", ""))
    obj.Label = name or free_name(document, declaration.title)
    storage.add_storage(obj, declaration)
    if name and obj.Label != name:
        storage.keep_asked_name(obj, name)
    storage.set_typed(obj, typed or {})
    if isinstance(declaration, Kind):
        # Stored, so that the verdict depends neither on the machine's preferences nor on a later release's.
        preferred = {d.key: d.default for d in declaration.all_inputs if d.preference and d.default is not None}
        storage.set_defaults(obj, preferred | dict(defaults or {}))
        properties.set_loads(obj, loads or Loads())
    else:
        properties.show(obj, {})
    set_picks(obj, picks)
    obj.Proxy = Feature()
    _folder(document).addObject(obj)
    _dress(obj)
    return obj


def free_name(document: host.Document, stem: Text) -> str:
    taken = {obj.Label for obj in document.Objects}
    return next(name for number in range(1, len(taken) + 2) if (name := f"{stem} {number}") not in taken)


def require_free_name(document: host.Document, name: str, obj: host.DocumentObject | None = None) -> None:
    """For a new object, or to rename `obj`. FreeCAD would add digits to a name that is taken, without a word."""
    name = storable(name)
    if (obj is None or obj.Label != name) and document.getObjectsByLabel(name):
        raise InputError(tr('"{name}" is already the name of something in this document: choose another', name=name))


def renaming(obj: host.DocumentObject, asked: str | None) -> Text | None:
    """What to tell whoever asked for a name that the new object did not get."""
    if not asked or obj.Label == storable(asked):
        return None
    return tr('"{asked}" is named "{name}" in the document, where its name was taken', asked=asked, name=obj.Label)


def adopt(document: host.Document) -> None:
    """Bring back to life the objects of a document that was saved where the workbench is not installed."""
    for obj in document.Objects:
        if storage.is_ours(obj) and not isinstance(obj.Proxy, Feature):
            obj.Proxy = Feature()
            obj.Proxy.onDocumentRestored(obj)


@contextmanager
def transaction(document: host.Document, title: Text) -> Iterator[None]:
    """One undo step that ends with a recompute. An error inside leaves the document as it was."""
    if document.HasPendingTransaction:  # the caller's own step takes this one in
        yield
        document.recompute()
        return
    undo_mode, document.UndoMode = document.UndoMode, 1
    document.openTransaction(str(title))
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    else:
        document.commitTransaction()
    finally:
        if not undo_mode:
            document.UndoMode = 0


def _folder(document: host.Document) -> host.DocumentObject:
    folder = document.getObject(storage.GROUP)
    if folder is None or not folder.isDerivedFrom("App::DocumentObjectGroup"):
        folder = document.addObject("App::DocumentObjectGroup", storage.GROUP)
        folder.Label = str(tr("Joints"))
    return folder


def _dress(obj: host.DocumentObject) -> None:
    """By name, since this layer must work where the GUI cannot even be imported."""
    if host.App.GuiUp and obj.ViewObject is not None:
        importlib.import_module("mecajoints.gui.view.provider").attach(obj)
