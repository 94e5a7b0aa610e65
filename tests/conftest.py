import os

import pytest

from mosim.language import set_language

# Commands that a test starts speak English too, whatever the machine's language.
os.environ["LANGUAGE"] = "en"


@pytest.fixture(autouse=True)
def english_again():
    yield
    set_language("en")
