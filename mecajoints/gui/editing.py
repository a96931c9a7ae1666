"""Opening the panel of a new or an existing object."""

from collections.abc import Mapping
from typing import Any

from mecajoints import host
from mecajoints.assembly.loading import Role
from mecajoints.document import storage
from mecajoints.errors import InputError
from mecajoints.gui import qt, task
from mecajoints.gui.applied_panel import AppliedPanel
from mecajoints.gui.joint_panel import JointPanel
from mecajoints.gui.qt import Gui
from mecajoints.language import tr


def create(declaration: storage.Declaration, typed: Mapping[str, Any] | None = None) -> None:
    """In the active document, starting from what is selected. A load or a support may start with `typed` values."""
    _open(host.App.ActiveDocument, declaration, None, typed)


def edit(obj: host.DocumentObject) -> None:
    _open(obj.Document, storage.declaration_of(obj), obj, None)


def _open(
    document: host.Document,
    declaration: storage.Declaration,
    obj: host.DocumentObject | None,
    typed: Mapping[str, Any] | None,
) -> None:
    if Gui.Control.activeDialog() and (task.current() is None or task.current().has_ok):
        raise InputError(tr("close the open task panel first"))
    with qt.busy():
        if isinstance(declaration, Role):
            AppliedPanel(document, declaration, obj, typed).show()
        else:
            JointPanel(document, declaration, obj).show()
