"""Working our task panels from a test that runs in the window."""

from mecajoints.document import references, results, storage
from mecajoints.geometry.nearest import pick_at

JOINT, LOADS, CHECKS = range(3)


def panel():
    from mecajoints.gui import task

    return task.current()


def step():
    """Of the guide, if it is open."""
    return panel().step.name.lower() if hasattr(panel(), "step") else None


def select(document, *points):
    """Select the edge or face nearest each point, as a click would where it can be seen."""
    import FreeCADGui as Gui

    for point in points:
        root, path = references.reference_to(document, pick_at(results.model_of(document), point))
        Gui.Selection.addSelection(document.Name, root.Name, path)


def selected(document):
    from mecajoints.gui import picking

    return {(root.Name, path) for root, path in picking.selected(document)}


def turn_to(window, page):
    bar = window.find("pages").tabBar()
    window.click(bar, bar.tabRect(page).center())


def choose(window, name, text):
    """Choose an entry of a drop-down list with the mouse."""
    combo = window.find(name)
    assert combo is not None, f"no list named {name} shows"
    index = combo.model().index(combo.findText(text), 0)
    assert index.isValid(), f"{name} has no {text}"
    window.click(combo)
    window.settle(0.45)  # a click that comes sooner is taken for the end of the first
    combo.view().scrollTo(index)
    window.click(combo.view().viewport(), combo.view().visualRect(index).center())
    window.settle(0.15)


def click_row(window, tree, item, column=0, double=False, control=False):
    from mecajoints.gui.qt import QtCore

    tree.scrollToItem(item)
    x = tree.columnViewportPosition(column) + tree.columnWidth(column) - 12
    window.click(tree.viewport(), QtCore.QPoint(x, tree.visualItemRect(item).center().y()), double, control)


def press(window, button):
    window.click(window.task_button(button))
    window.settle(0.1)


def edit(window, obj):
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    window.settle(0.1)


def only_joint(document):
    (joint,) = storage.joints_of(document)
    return joint


def shown_verdicts(window):
    """Of the banner and of every bar in sight."""
    from mecajoints.gui.qt import QtWidgets

    widgets = panel().form.findChildren(QtWidgets.QWidget)
    return {w.verdict.value for w in widgets if w.isVisible() and type(w).__name__ in ("Bar", "Banner")}


def assert_tidy(window, root=None):
    """Nothing sticks out of the panel or the screen, and every field and button in sight has a tooltip."""
    from mecajoints.gui.qt import QtCore, QtWidgets

    window.settle(0.1)
    root = root or panel().form
    corner = root.mapToGlobal(root.rect().bottomRight())
    assert QtWidgets.QApplication.primaryScreen().geometry().contains(corner)
    assert root.visibleRegion().boundingRect() == root.rect()
    for area in root.findChildren(QtWidgets.QScrollArea):
        if area.isVisible():
            assert area.widget().width() <= area.viewport().width()
    fields = (QtWidgets.QLineEdit, QtWidgets.QComboBox, QtWidgets.QCheckBox, QtWidgets.QPushButton)
    for widget in root.findChildren(QtWidgets.QWidget):
        if widget.isVisible() and isinstance(widget, fields):
            assert widget.mapTo(root, QtCore.QPoint(widget.width(), 0)).x() <= root.width()
            is_blank = isinstance(widget, QtWidgets.QPushButton) and not widget.text()
            assert is_blank or widget.toolTip() or widget.parentWidget().toolTip(), widget.objectName()
