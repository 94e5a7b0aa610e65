"""Messages, questions and short forms."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from mosim.faults import InputError
from mosim.language import N_, tr
from mosim.sheets.cells import CellError

from .controls import combo, label
from .layouts import column

BOOKS = N_("Books and OMIE days (*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.txt *.zip CAB_* DET_*)")
_LINES_SHOWN = 8

FormFields = Mapping[str, str | Sequence[str]]
"""Each label with what its field offers: a text, a tuple to choose from, or a list to choose or type over."""


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "mosim", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def tell(
    parent: QWidget | None, text: str, details: str = "", icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> None:
    box = _box(parent, icon, text)
    box.setDetailedText(details)
    box.open()


def tell_refusal(parent: QWidget, error: InputError | CellError) -> None:
    lines = str(error).splitlines()
    if len(lines) <= _LINES_SHOWN:
        tell(parent, "\n\n".join(lines))
    else:
        tell(
            parent,
            "\n\n".join([*lines[:_LINES_SHOWN], tr("{count:,} more.", count=len(lines) - _LINES_SHOWN)]),
            "\n".join(lines),
        )


def ask(parent: QWidget, text: str, *answers: str) -> str:
    """Return the answer that was chosen, or "" for Cancel."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next(
        (answer for answer, own in zip(answers, buttons, strict=True) if own is box.clickedButton()), ""
    )


def offer(parent: QWidget, text: str, answer: str, then: Callable[[], object]) -> None:
    """Ask without waiting for the answer, for a question that the user did not bring about."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    box.setDefaultButton(box.addButton(answer, QMessageBox.ButtonRole.AcceptRole))
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.defaultButton().clicked.connect(lambda: QTimer.singleShot(0, parent, then))
    box.open()


def fill_in(parent: QWidget, title: str, about: str, fields: FormFields) -> list[str] | None:
    """Show a form and return its answers, or None after Cancel."""
    dialog = QDialog(parent)
    form = QFormLayout()
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(380)
    editors: list[QLineEdit | QComboBox] = []
    for name, offered in fields.items():
        editor = QLineEdit(offered) if isinstance(offered, str) else combo(offered, letters=20)
        if isinstance(editor, QComboBox):
            editor.setEditable(isinstance(offered, list))
        editor.setObjectName(name)
        editors.append(editor)
        form.addRow(name, editor)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(label(about, "muted", wraps=True), form, buttons, margin=14))
    editors[0].setFocus()
    accepted = dialog.exec()
    dialog.deleteLater()
    answers = [(e.text() if isinstance(e, QLineEdit) else e.currentText()).strip() for e in editors]
    return answers if accepted else None


def file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(folder), tr("{kinds};;All files (*)", kinds=tr(kinds))
    )
    return Path(name) if name else None


def files_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> list[Path]:
    return list(
        map(
            Path,
            QFileDialog.getOpenFileNames(
                parent, title, str(folder), tr("{kinds};;All files (*)", kinds=tr(kinds))
            )[0],
        )
    )


def file_to_write(parent: QWidget, title: str, suggested: Path, kind: str) -> Path | None:
    """The name gets the suggested one's ending, if it was typed without it."""
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggested), f"{kind} (*{suggested.suffix})")
    if not name or name.lower().endswith(suggested.suffix):
        return Path(name) if name else None
    path = Path(name + suggested.suffix)
    return (
        path
        if not path.exists() or ask(parent, tr("{file} already exists.", file=path.name), tr("Replace"))
        else None
    )
