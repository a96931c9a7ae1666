"""Where the window behaves otherwise than a script: it keeps its own record of what is shown."""

import tempfile
from pathlib import Path

from mecajoints import host
from mecajoints.document import results
from mecajoints.document.replacing import replace_model
from support.commands import write_step
from support.models import add, tee
from support.window import in_window


@in_window()
def test_a_replaced_model_is_shown_and_hiding_a_part_keeps_the_verdict(window):
    document = window.new_document()
    tee(document)
    pull = {"name": "Pull", "force": ["0 N", "0 N", "20 kN"], "at": [50, 0, 80]}
    weld = add(document, "weld", [(25, 5, 0), (25, -5, 0)], pull, throat="4 mm")
    shapes = {"Base": document.Base.Shape.copy(), "Web": host.Part.makeBox(140, 10, 80, host.App.Vector(-20, -5, 0))}
    with tempfile.TemporaryDirectory() as folder:
        revised = write_step(Path(folder) / "revised.step", shapes)
        host.App.setActiveDocument(document.Name)
        assert replace_model(document, revised).kept == [weld]
    window.look()
    window.picture("replaced-model")
    web, before = results.model_of(document).part("Web").source, weld.Utilisation
    root = document.getObject(web.root)
    assert root.ViewObject.Visibility and list(host.App.listDocuments()) == [document.Name]
    root.setElementVisible(web.path.rstrip("."), False)
    document.recompute()
    assert weld.Verdict == "pass" and weld.Utilisation == before
    document.undo()
    assert document.Web.ViewObject.Visibility and weld.Verdict == "pass" and weld.Utilisation > before
