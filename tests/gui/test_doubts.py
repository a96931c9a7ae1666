"""Doubtful proposals, doubts with their remedies, and a revised model."""

import pytest

from mecajoints import host
from mecajoints.assembly.loading import LOAD, SUPPORT
from mecajoints.document import accepting, results, settings, storage
from support.panels import assert_tidy, click_row, panel, press, select
from support.viewing import add_applied, add_part, bench, box, tags, tee
from support.window import in_window


def verdicts(document, kind):
    return {result.verdict.value for result in results.study_of(document).results if result.kind.key == kind}


@in_window(language="fr", theme="dark")
def test_a_loose_top_is_shown_and_one_click_lets_it_rest(window):
    from mecajoints.gui.view.scene import scene_of

    document = bench(window.new_document())
    settings.set_up(document, "+y")
    welds = [one for one in accepting.scan_document(document).found if one.confident and one.joint.kind.key == "weld"]
    accepting.accept(document, welds)
    add_applied(document, SUPPORT, "Sol", [], type="floor")
    add_applied(document, LOAD, "Étau", [(450, 720, 250)], mass="200 kg", self_weight=True)
    window.command("Guide")
    assert verdicts(document, "weld") == {"unchecked"}
    assert "Top" in window.find("doubt.0.reason").text()
    assert_tidy(window)
    window.picture("doubt")
    camera, steps = window.view.getCamera(), document.UndoCount
    window.click("doubt.0.show")
    assert (len(scene_of(document).spotlight.tints), window.view.getCamera() != camera) == (1, True)

    window.click("rest")
    window.until(lambda: window.find("joints"))
    assert (verdicts(document, "weld"), verdicts(document, "contact")) == ({"pass"}, {"pass"})
    assert document.UndoCount == steps + 1
    table = window.find("joints")
    listed = [table.topLevelItem(row).text(0) for row in range(table.topLevelItemCount())]
    assert (listed[-1], "Sol" in listed, len(listed)) == ("Contacts (4)", True, len(welds) + 2)
    assert not [tag for tag in window.until(lambda: tags(document)) if "Contact" in tag.name]
    click_row(window, table, table.topLevelItem(listed.index("Sol")))
    assert_tidy(window)
    window.picture("doubt-settled")


@in_window()
def test_a_doubtful_proposal_is_confirmed_only_by_its_own_tick(window):
    from mecajoints.gui.qt import Qt

    document = bench(window.new_document())
    window.command("Find")
    doubted = [(row, one) for row, (one, *more) in panel().rows if not more and row.checkState(0) == Qt.Unchecked]
    assert len(doubted) > 1
    panel().tree.setCurrentItem(doubted[0][0])
    panel().tree.setFocus()
    window.keys("space")
    kind = panel().tree.topLevelItem(0)
    panel().tree.setCurrentItem(kind)
    window.keys("space")
    window.until(lambda: f"doubtful: {len(doubted) - 1}" in window.find("count").text())
    assert_tidy(window)
    window.picture("find-doubtful")
    press(window, "Ok")
    marked = {joint.Label for joint in storage.joints_of(document) if storage.typed_of(joint).get("doubtful")}
    assert marked == {one.joint.name for _, one in doubted[1:]}
    assert (settings.up_of(document), document.UndoCount) == ((0, 1, 0), 1)


@in_window()
def test_a_revised_model_keeps_its_joints_and_lists_the_one_to_pick_again(window):
    revised, file = window.new_document("Revised"), window.folder / "revised.step"
    add_part(revised, "Plate", box((140, 100, 12), (-20, -50, -12)))
    add_part(revised, "Web", box((100, 10, 120), (0, -5, 0)))
    revised.recompute()
    host.Import.export(revised.Objects, str(file))
    host.App.closeDocument(revised.Name)
    document = window.new_document()
    kept = tee(document, {"force": ["20 kN", "0 N", "0 N"]}, name="Kept")
    lost = tee(document, {"force": ["20 kN", "0 N", "0 N"]}, x=400, name="Lost")
    utilisation, steps = kept.Utilisation, document.UndoCount
    window.look()

    window.on_file_dialog(file)
    window.command("ReplaceModel")
    assert (kept.Verdict, lost.Verdict, document.UndoCount) == ("pass", "unchecked", steps + 1)
    assert window.find("count").text() == "Attached to the new model: 1 of 2"
    table = window.find("lost")
    assert [table.topLevelItem(row).text(0) for row in range(table.topLevelItemCount())] == ["Lost"]
    assert_tidy(window)
    window.picture("replaced")
    click_row(window, table, table.topLevelItem(0))
    window.until(lambda: window.find("throat"))
    select(document, (50, -5, 0), (50, 5, 0))
    window.until(lambda: len(panel().picks.picks) == 2)
    press(window, "Ok")
    window.until(lambda: window.find("count") and window.find("count").text().endswith("2 of 2"))
    press(window, "Close")
    document.undo()
    document.undo()
    assert (kept.Utilisation, lost.Verdict) == (pytest.approx(utilisation), "pass")
