"""Lessons and the manual, in the window."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from mosim.language import set_language, tr
from mosim.lessons.folder import SHIPPED
from mosim_manual import FOLDER
from mosim_ui.market.pages.catalogue import PAGES


def tile(user, start):
    buttons = user.window.findChildren(QPushButton)
    return next(own for own in buttons if own.isVisible() and own.accessibleName().startswith(start))


def reaches_the_task(user):
    guide = user.lessons.guide
    while guide.forward.isVisible():
        assert "{" not in guide.text.text()
        user.clicks(guide.forward)
    return guide


def begins(user, number):
    user.presses("Ctrl+L")
    user.clicks(tile(user, f"{number}. "))
    return reaches_the_task(user)


def test_every_lesson_is_played_in_spanish_and_stays_passed_after_a_restart(user):
    user.leave()
    set_language("es")
    user.arrive()
    user.clicks(tile(user, tr("Take the lessons")))
    user.clicks(tile(user, "1. "))
    for lesson in user.lessons.list.lessons:
        guide = reaches_the_task(user)
        assert guide.script.lesson is lesson
        user.clicks(guide.check)
        assert tr("Not yet.") in guide.verdict.text()
        user.clicks(guide.give_answer)
        user.clicks(guide.check)
        assert tr("Passed.") in guide.verdict.text()
        assert user.window.width() == 1366
        user.clicks(guide.onward)
    assert user.lessons.list.isVisible()
    user.leave()
    user.arrive()
    user.presses("Ctrl+L")
    assert all(tile(user, f"{number}. ").accessibleName().endswith("✓") for number in range(1, 19))


def test_a_typed_answer_moves_the_charts_and_can_be_undone(user):
    guide = begins(user, 3)
    user.types("45,5\n")
    assert user.result.energy("Biogas") == [20]
    user.clicks(guide.check)
    assert guide.onward.isVisible()
    user.runs("Undo")
    assert guide.inputs.editors[0].widget.text() == "50"
    assert not guide.verdict.isVisible()
    user.presses("Ctrl+L")
    assert [tile(user, f"{number}. ").accessibleName()[-1] == "✓" for number in (2, 3)] == [False, True]


def test_a_trick_is_named_and_starting_again_undoes_it(user):
    guide = begins(user, 6)
    user.chooses_setting("rules", "simple")
    assert user.result.prices() == [20]
    user.clicks(guide.check)
    assert "The settings are not those of the lesson" in guide.verdict.text()
    user.clicks(guide.restart)
    assert user.result.prices() == [50]


def test_a_lesson_asks_before_it_replaces_unsaved_work_and_ends_with_its_book(user):
    user.opens("pinson")
    user.chooses_setting("rules", "simple")
    mine = user.document.book
    user.presses("Ctrl+L")
    user.will_answer("Cancel")
    user.clicks(tile(user, "1. "))
    assert user.document.book is mine
    user.will_answer("Discard")
    user.clicks(tile(user, "1. "))
    assert user.lessons.guide.isVisible()
    user.activate()
    user.opens("pinson")
    assert user.lessons.guide is None


def test_a_lesson_goes_on_in_the_other_language(user):
    begins(user, 3)
    user.types("45.5\n")
    user.window.replaced.connect(lambda new: setattr(user, "window", new))
    user.window.switch_language("es")
    user.wait()
    guide = user.lessons.guide
    assert guide.text.text().startswith("Usted gestiona Biogas")
    assert guide.inputs.editors[0].widget.text() == "45,5"
    user.clicks(guide.check)
    assert guide.onward.isVisible()


def test_a_lecturers_folder_is_listed_with_its_faults(user, tmp_path):
    text = (SHIPPED / "03_ties.toml").read_text(encoding="utf-8").replace('"Ties"', '"Mine"')
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    (tmp_path / "b.toml").write_text(text.replace('"Hour"', '"Huor"'), encoding="utf-8")
    (tmp_path / "c.toml").write_text("format = ", encoding="utf-8")
    user.presses("Ctrl+L")
    user.picks_file(tmp_path)
    user.lessons.list.choose_folder()
    user.wait()
    user.clicks(tile(user, "c.toml"))
    assert "not valid TOML" in user.told()
    user.clicks(tile(user, "2. Mine"))
    assert "no page 'Huor'" in user.told()
    user.clicks(tile(user, "1. Mine"))
    assert user.result.energy("Biogas") == [10]


def test_f1_opens_at_the_lesson_and_its_links_lead_on_and_back(user):
    begins(user, 1)
    user.presses("F1")
    manual = user.window._manual
    assert manual.place == "teaching.md#lessons"
    manual.text.anchorClicked.emit(QUrl("rules.md#settlement"))
    assert manual.text.toPlainText().startswith("The market rules")
    assert manual.text.verticalScrollBar().value() > 0
    QTest.mouseClick(manual.back, Qt.MouseButton.LeftButton)
    assert manual.text.toPlainText().startswith("Teaching")
    user.action("Glossary").trigger()
    assert "Gradiente de carga" in manual.text.toPlainText()


def test_the_manual_lists_the_names_of_the_tabs_that_a_lesson_can_show():
    text = (FOLDER / "teaching.md").read_text(encoding="utf-8")
    for page in PAGES:
        names = ", ".join(f"`{tab.name}`" for tab in page.tabs)
        assert f"| {page.title} | {names} |" in text
