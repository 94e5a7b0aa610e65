"""The window's language: which one it starts in, and Qt's own texts."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QSettings, QTranslator

from mosim.language import LANGUAGES, language, system_language


def starting_language(preferences: QSettings) -> str:
    """Return the one last chosen in the View menu, or else the system's."""
    chosen = str(preferences.value("language", ""))
    return chosen if chosen in LANGUAGES else system_language(QLocale.system().uiLanguages())


def translate_qt() -> None:
    """Have Qt's own buttons, dialogs and key names follow the present language."""
    app = QCoreApplication.instance()
    assert app
    translator = app.findChild(QTranslator, "qt") or QTranslator(app)
    translator.setObjectName("qt")
    app.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language() != "en" and translator.load(f"qtbase_{language()}", folder):
        app.installTranslator(translator)
