"""One warning names everything that a rule set leaves out, the weightiest first."""

import pytest
from click.testing import CliRunner

import mosim
from mosim.cli.commands import mosim as commands
from mosim.files.book_writer import save_book
from tests.books import book_of, buy, sell


def conditioned_book():
    """Invented. Its sheets state the lightest condition first."""
    bids = [sell("STOP", 10, 5, stop="yes"), sell("WHOLE", 10, 6, indivisible="yes"), sell("RAMP", 10, 7)]
    bids += [sell("LEAST", 10, 8, minimum=5), sell("BIG", 99, 50), buy("D", 60, 99)]
    units = [{"unit": "RAMP", "ramp_up": 1}, {"unit": "BIG", "min_power": 1}, {"unit": "STOP", "fixed": 10}]
    return book_of(*bids, units=units)


@pytest.mark.parametrize(
    ("rules", "dropped"),
    [
        (
            "simple",
            (
                "minimum income (STOP), minimum volumes (LEAST), minimum output (BIG), "
                "indivisible blocks (WHOLE), ramps (RAMP) or scheduled stops (STOP)."
            ),
        ),
        ("spanish", "minimum volumes (LEAST) or minimum output (BIG)."),
        ("welfare", "minimum income (STOP) or scheduled stops (STOP)."),
        ("european", "minimum output: BIG."),
    ],
)
def test_the_first_warning_names_all_that_is_dropped(rules, dropped, tmp_path):
    message = f"The {rules} rules do not apply {dropped}"
    warnings = mosim.clear(conditioned_book(), rules).warnings
    assert [own.message for own in warnings if "do not apply" in own.message] == [message]
    save_book(conditioned_book(), tmp_path / "book.xlsx")
    done = CliRunner().invoke(commands, ["clear", str(tmp_path / "book.xlsx"), "--rules", rules])
    assert done.stderr.splitlines()[0].endswith(message)
