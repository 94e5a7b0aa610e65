"""The look and the text size, and their items in the View menu."""

from functools import partial

from PySide6.QtCore import QObject

from mosim.language import N_, tr

from ..widgets.text_size import TEXT_SIZES
from ..widgets.theme import LOOKS, apply_look
from .context import ShellContext
from .menus import MenuSection


class Appearance(QObject):
    def __init__(self, shell: ShellContext) -> None:
        """It applies what was remembered."""
        super().__init__(shell)
        self._shell = shell
        look = str(shell.preferences.value("look", "system"))
        self._look = look if look in LOOKS else "system"
        stored = str(shell.preferences.value("text_size", ""))
        self._own_size = next((size for size in TEXT_SIZES if str(size) == stored), TEXT_SIZES[0])
        self._lent_size: int | None = None
        self._apply()

    @property
    def text_size(self) -> int:
        """In per cent."""
        return self._lent_size or self._own_size

    def fill_menu(self, section: MenuSection) -> None:
        sizes = section.add_menu(tr("&Text size"))
        # Word's keys. A Spanish keyboard has both on one key, and neither needs AltGr.
        sizes.add(N_("&Larger text"), partial(self.step_text_size, 1), "Ctrl+>")
        sizes.add(N_("&Smaller text"), partial(self.step_text_size, -1), "Ctrl+<")
        sizes.add_separator()
        texts = {size: f"{size} %" for size in TEXT_SIZES}
        actions = sizes.add_choice(texts, self.text_size, self.set_text_size)
        self._shell.restyled.connect(lambda: actions[self.text_size].setChecked(True))
        section.add_menu(tr("&Look")).add_choice(LOOKS, self._look, self.set_look)

    def set_look(self, look: str) -> None:
        self._shell.preferences.setValue("look", look)
        self._look = look
        self._apply()

    def set_text_size(self, size: int) -> None:
        """While a size is lent, this changes that one, and the user's own is left as it is."""
        if self._lent_size:
            self._lent_size = size
        else:
            self._own_size = size
            self._shell.preferences.setValue("text_size", size)
        self._apply()

    def step_text_size(self, by: int) -> None:
        place = min(max(TEXT_SIZES.index(self.text_size) + by, 0), len(TEXT_SIZES) - 1)
        self.set_text_size(TEXT_SIZES[place])
        self._shell.said.emit(tr("Text size: {percent} %", percent=self.text_size))

    def lend_text_size(self, size: int | None) -> None:
        """Use a size that is not remembered. None goes back to the user's own."""
        self._lent_size = size
        self._apply()

    def _apply(self) -> None:
        self._shell.theme = apply_look(self._look, self.text_size)
        self._shell.restyled.emit()
