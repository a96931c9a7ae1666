"""Labels, buttons and folds that read on any theme. Text is never taken for markup."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from mecajoints.gui import qt
from mecajoints.gui.qt import Qt, QtCore, QtGui, QtWidgets
from mecajoints.language import Text, tr

_TONES = {  # on light, on the mid grey of some older themes, on dark
    "muted": ("#56616d", "#1f2933", "#a9b4c0"),
    "error": ("#b71c1c", "#600000", "#ff8a80"),
    "warning": ("#8a5300", "#472600", "#ffc65c"),
    "accent": ("#1558b8", "#001f66", "#7db8ff"),
}


@cache
def _probe() -> Any:
    probe = QtWidgets.QLabel()
    probe.ensurePolished()
    return probe


def ink() -> Any:
    """The colour of text. A style sheet leaves the application's palette alone, so a label is asked."""
    return QtGui.QColor(_probe().palette().color(QtGui.QPalette.WindowText))


def tone(name: str) -> str:
    paper = qt.main_window().palette().color(QtGui.QPalette.Window)
    return _TONES[name][2 if ink().lightness() > 128 else 1 if 60 < paper.lightness() < 170 else 0]


def label(text: Text | str = "", toned: str | None = None, bold: bool = False, name: str = "") -> Any:
    widget = QtWidgets.QLabel(str(text))
    widget.setObjectName(name)
    widget.setTextFormat(Qt.PlainText)
    widget.setWordWrap(True)
    widget.setMinimumWidth(1)  # a long word must not widen the panel
    retone(widget, toned, bold)
    return widget


def retone(widget: Any, toned: str | None, bold: bool = False) -> None:
    rules = (f"color: {tone(toned)};" if toned else "") + ("font-weight: bold;" if bold else "")
    widget.setStyleSheet(f"QLabel {{ background: transparent; {rules} }}")


def say(widget: Any, text: Text | str | None) -> None:
    """Fill a label that shows only while it has something to say."""
    widget.setText(qt.sentence(text or ""))
    widget.setVisible(bool(text))


def _wired(widget: Any, tip: Text | str, action: Callable[[], object] | None, name: str) -> Any:
    widget.setObjectName(name)
    widget.setToolTip(qt.tip(tip))
    if action is not None:
        widget.clicked.connect(lambda *_: action())
    return widget


def button(text: Text | str, tip: Text | str, action: Callable[[], object] | None = None, name: str = "") -> Any:
    widget = QtWidgets.QPushButton(str(text).replace("&", "&&"))
    widget.setAutoDefault(False)
    return _wired(widget, tip, action, name)


def icon_button(icon: str, tip: Text | str, action: Callable[[], object] | None = None, name: str = "") -> Any:
    widget = QtWidgets.QToolButton()
    widget.setIcon(qt.icon(icon))
    widget.setIconSize(QtCore.QSize(18, 18))
    widget.setFocusPolicy(Qt.NoFocus)
    widget.setFixedSize(26, 26)
    widget.setStyleSheet(
        "QToolButton { padding: 0; margin: 0; border: 1px solid transparent; border-radius: 3px; background: none }"
        "QToolButton:hover { border-color: #8794a1 } QToolButton:checked { background: #f59f00 }"
    )
    return _wired(widget, tip, action, name)


def link(text: Text | str, tip: Text | str, action: Callable[[], object] | None = None, name: str = "") -> Any:
    """A button that looks like a line of text."""
    widget = QtWidgets.QPushButton(str(text).replace("&", "&&"))
    widget.setAutoDefault(False)
    widget.setFocusPolicy(Qt.NoFocus)
    widget.setCursor(Qt.PointingHandCursor)
    flatten(widget, f"color: {tone('accent')};")
    return _wired(widget, tip, action, name)


def flatten(widget: Any, rules: str) -> None:
    plain = "border: none; background: none; padding: 2px 0; margin: 0; min-width: 0; min-height: 0; text-align: left;"
    widget.setStyleSheet(f"QPushButton {{ {plain} {rules} }}")


def name_field(name: str) -> Any:
    edit = QtWidgets.QLineEdit(name)
    edit.setObjectName("label")
    edit.setPlaceholderText(name)
    edit.setToolTip(qt.tip(tr("Its name in the tree, the 3D view and the note.")))
    return edit


def column(*items: Any, on: Any = None, spacing: int = 4, margin: int = 0) -> Any:
    return _filled(QtWidgets.QVBoxLayout(), items, on, spacing, margin)


def row(*items: Any, on: Any = None, spacing: int = 4, margin: int = 0) -> Any:
    return _filled(QtWidgets.QHBoxLayout(), items, on, spacing, margin)


def _filled(layout: Any, items: tuple[Any, ...], on: Any, spacing: int, margin: int) -> Any:
    """Items are widgets, layouts, or None for a stretch."""
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    if on is not None:
        on.setLayout(layout)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QtWidgets.QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def empty(layout: Any) -> None:
    """Remove all the widgets of a layout."""
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


class Pane(QtWidgets.QWidget):
    """A container that themes leave clear."""


class _FocusKeeper(QtCore.QObject):
    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.FocusOut:
            watched.removeEventFilter(self)
            if event.reason() == Qt.OtherFocusReason and not QtWidgets.QApplication.mouseButtons():
                QtCore.QTimer.singleShot(0, lambda: qt.is_alive(watched) and watched.isVisible() and watched.setFocus())
        return False


def give_focus(widget: Any) -> None:
    """A moment after a click in the model, FreeCAD's tree hands the keyboard to the view, where digits turn it."""
    widget.setFocus()
    widget.installEventFilter(_FocusKeeper(widget))


class Card(QtWidgets.QFrame):
    """A thin frame round what belongs together."""

    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet("Card { border: 1px solid #808794a1; border-radius: 3px; background: transparent }")


class Offer(QtWidgets.QAbstractButton):
    """A large button: an icon, a title and a line that explains it."""

    def __init__(self, icon: str, title: Text, words: Text, action: Callable[[], object], name: str) -> None:
        super().__init__()
        self.setText(str(title))
        self.setCursor(Qt.PointingHandCursor)
        self.setAttribute(Qt.WA_Hover)
        picture = label()
        picture.setPixmap(qt.icon(icon).pixmap(32, 32))
        picture.setFixedSize(32, 32)
        row(picture, column(label(title, bold=True), label(words, "muted"), spacing=0), on=self, spacing=10, margin=7)
        _wired(self, words, action, name)

    def paintEvent(self, event: Any) -> None:
        painter, fill, lit = QtGui.QPainter(self), QtGui.QColor(tone("accent")), self.underMouse() or self.hasFocus()
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(QtGui.QColor(tone("accent") if lit else "#8794a1"))
        fill.setAlphaF(0.25 if self.isDown() else 0.14 if lit else 0.05)
        painter.setBrush(fill)
        painter.drawRoundedRect(QtCore.QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
        painter.end()


def scrolled(*items: Any) -> Any:
    """A page that scrolls down, and never sideways."""
    page, area = Pane(), QtWidgets.QScrollArea()
    column(*items, None, on=page, margin=6)
    area.setWidget(page)
    area.setWidgetResizable(True)
    area.setFrameShape(QtWidgets.QFrame.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
    area.setStyleSheet("QScrollArea, QScrollArea > QWidget, Pane { background: transparent; border: none }")
    return area


class Fold(Pane):
    """A heading that shows and hides what is under it."""

    def __init__(self, title: Text | str, tip: Text | str, opened: bool = True, name: str = "") -> None:
        super().__init__()
        self.title = str(title)
        self.heading = link("", tip, lambda: self.set_open(not self.opened), name)
        flatten(
            self.heading,
            f"color: {ink().name()}; font-weight: bold; border-radius: 0; border-bottom: 1px solid #808794a1;",
        )
        self.content = Pane()
        self.body = column(on=self.content)
        column(self.heading, self.content, on=self)
        self.set_open(opened)

    def set_open(self, opened: bool) -> None:
        self.opened = opened
        self.heading.setText(f"{'▾' if opened else '▸'} {self.title}".replace("&", "&&"))
        self.content.setVisible(opened)


class Combo(QtWidgets.QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setFocusPolicy(Qt.StrongFocus)
        self.setMaxVisibleItems(16)

    def wheelEvent(self, event: Any) -> None:
        """Scrolling the panel must not change a value on the way."""
        event.ignore()

    def paintEvent(self, event: Any) -> None:
        """A choice that is too long ends in dots, rather than in half a word."""
        painter, option = QtWidgets.QStylePainter(self), QtWidgets.QStyleOptionComboBox()
        self.initStyleOption(option)
        style = QtWidgets.QStyle
        room = self.style().subControlRect(style.CC_ComboBox, option, style.SC_ComboBoxEditField, self).width()
        room -= 4 + (0 if option.currentIcon.isNull() else option.iconSize.width() + 4)
        option.currentText = self.fontMetrics().elidedText(option.currentText, Qt.ElideRight, room)
        painter.drawComplexControl(style.CC_ComboBox, option)
        painter.drawControl(style.CE_ComboBoxLabel, option)
        painter.end()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


def table(titles: Sequence[Text | str], name: str, tip: Text | str) -> Any:
    """A list with columns."""
    tree = QtWidgets.QTreeWidget()
    tree.setObjectName(name)
    tree.setHeaderLabels([str(title) for title in titles])
    tree.header().setToolTip(qt.tip(tip))
    tree.setRootIsDecorated(False)
    tree.setUniformRowHeights(True)
    tree.setAllColumnsShowFocus(True)
    return tree


def natural(text: str) -> list[Any]:
    """Sorts Weld 2 before Weld 10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", text.casefold()))]


def fit_columns(tree: Any, widest: int = 260) -> None:
    for index in range(tree.columnCount() - 1):
        tree.resizeColumnToContents(index)
        tree.setColumnWidth(index, min(tree.columnWidth(index) + 8, widest))
