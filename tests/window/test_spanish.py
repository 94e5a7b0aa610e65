"""The window in Spanish."""

from PySide6.QtWidgets import QDialogButtonBox

from mosim_ui.speech import starting_language


def test_switching_keeps_the_book_its_undo_steps_and_the_page(user):
    user.opens("indivisible")
    opened = user.document.book
    user.document.edit("Rules", edited := opened.with_setting("rules", "simple"))
    user.goes_to("Units")
    user.runs("Español")
    assert user.document.book is edited and user.document.is_modified
    assert user.window.workspace.page.title == "Units" and user.result.settings.rules == "simple"
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert box.buttons()[0].text() == "Cancelar"
    assert starting_language(user.window._store) == "es"
    user.runs("English")
    user.presses("Ctrl+Z")
    assert user.document.book is opened and not user.document.is_modified
