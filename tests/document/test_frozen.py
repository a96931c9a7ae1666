"""A frozen object announces none of its changes. Only the window can freeze one."""

import pytest

import mecajoints
from mecajoints.document import results
from support.models import tee
from support.window import in_window


@in_window(fresh=True)  # in a shared window, it upsets the next test's count of undo steps
def test_a_frozen_joint_and_a_frozen_load_follow_their_edits(window):
    import FreeCADGui as Gui

    document = window.new_document()
    tee(document)
    weld = mecajoints.add_joint(document, "weld", pick=[(50, 5, 0), (50, -5, 0)], throat=3, craters=False)
    mecajoints.add_support(document, pick=[(50, 0, -12)])
    load = mecajoints.add_load(document, pick=[(50, 0, 80)], force=["0 kN", "0 kN", "100 kN"])
    for obj in (weld, load) if "Std_ToggleFreeze" in Gui.listCommands() else ():  # from FreeCAD 1.0
        Gui.Selection.clearSelection()
        Gui.Selection.addSelection(obj)
        Gui.runCommand("Std_ToggleFreeze")

    def shows(kilonewtons, throat):
        used = pytest.approx(2**0.5 * kilonewtons * 1e3 / (200 * throat) / 360, rel=1e-3)
        return weld.Utilisation == used and results.result_of(weld).utilisation == used

    assert shows(100, 3)
    load.ForceZ = "300 kN"
    if "Touched" in load.State:  # as the property editor does
        document.recompute()
    assert shows(300, 3) and weld.Verdict == "fail"
    mecajoints.edit(weld, throat=4)
    assert shows(300, 4)
