"""The row of steps at the head of the guide."""

from collections.abc import Mapping
from typing import Any

from mecajoints.checks.findings import Verdict
from mecajoints.gui import qt
from mecajoints.gui.guide.steps import State, Status, Step
from mecajoints.gui.qt import Qt, QtCore, QtGui, QtWidgets, Signal
from mecajoints.gui.view import style
from mecajoints.gui.view.icons import paint_badge
from mecajoints.gui.widgets import plain

_RADIUS, _TOP = 8.0, 3
_DONE = style.rgb(0x1C7ED6)  # not green, which is a verdict


class _Stop(QtWidgets.QAbstractButton):
    def __init__(self, step: Step) -> None:
        super().__init__()
        self.step, self.status = step, Status(State.TO_DO, step.value)
        self.setObjectName(f"step.{step.name.lower()}")
        self.setText(str(step.value))
        self.setCheckable(True)
        self.setFocusPolicy(Qt.TabFocus)
        self.setCursor(Qt.PointingHandCursor)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Fixed)
        self.setFixedHeight(round(2 * (_RADIUS + _TOP)) + self.fontMetrics().height())

    def paintEvent(self, event: Any) -> None:
        painter, font, muted = QtGui.QPainter(self), self.font(), QtGui.QColor(plain.tone("muted"))
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        x, y, number = self.width() / 2, _TOP + _RADIUS, list(Step).index(self.step) + 1
        if self.isChecked() or self.hasFocus():
            painter.setPen(Qt.NoPen)
            painter.setBrush(QtGui.QColor.fromRgbF(*_DONE, 0.2 if self.isChecked() else 0.08))
            painter.drawRoundedRect(self.rect(), 5, 5)
        painter.setPen(QtGui.QPen(QtGui.QColor(135, 148, 161, 150), 1.5))
        for edge, way in ((0, -1), (self.width(), 1))[number == 1 : 2 - (self.step.next is None)]:
            painter.drawLine(QtCore.QPointF(edge, y), QtCore.QPointF(x + way * (_RADIUS + 4), y))
        verdict = Verdict.UNCHECKED if self.status.state is State.IN_DOUBT else self.status.verdict
        if verdict is not None:
            paint_badge(painter, (x, y), _RADIUS, verdict, style.current().verdict(verdict))
        elif self.status.state is State.DONE:
            paint_badge(painter, (x, y), _RADIUS, Verdict.PASS, _DONE)
        else:
            ring, small = QtCore.QRectF(x - _RADIUS, _TOP, 2 * _RADIUS, 2 * _RADIUS), self.font()
            small.setPixelSize(11)
            painter.setFont(small)
            painter.setPen(QtGui.QPen(muted, 1.2))
            painter.setBrush(Qt.NoBrush)
            painter.drawEllipse(ring)
            painter.drawText(ring, qt.flag_value(Qt.AlignCenter), str(number))
        font.setBold(self.isChecked())
        painter.setFont(font)
        painter.setPen(plain.ink())
        painter.drawText(
            self.rect().adjusted(0, 0, 0, -2), qt.flag_value(Qt.AlignHCenter | Qt.AlignBottom), self.text()
        )
        painter.end()


class Stepper(plain.Pane):
    chosen = Signal(object)  # a step

    def __init__(self) -> None:
        super().__init__()
        self.stops = [_Stop(step) for step in Step]
        for stop in self.stops:
            stop.clicked.connect(lambda *_, step=stop.step: self.chosen.emit(step))
        plain.row(*self.stops, on=self, spacing=0)

    def display(self, statuses: Mapping[Step, Status], current: Step) -> None:
        for stop in self.stops:
            stop.status = statuses[stop.step]
            stop.setChecked(stop.step is current)
            stop.setToolTip(qt.tip(qt.sentence(stop.status.text)))
            stop.update()
