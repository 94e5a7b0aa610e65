"""The reader of TOML files that lessons and scenarios share."""

import pytest

from mosim.faults import InputError
from mosim.files.formats.toml import TomlTable


@pytest.mark.parametrize(
    ("value", "read", "reason"),
    [
        (True, lambda top: top.whole_number("a"), "a: This must be a whole number"),
        (True, lambda top: top.number("a", 0, 1), "a: Write a number from 0 to 1."),
        (float("nan"), lambda top: top.number("a", 0, 1), "a: Write a number from 0 to 1."),
        ("", lambda top: top.string("a"), "a: This is missing or empty."),
        ([["x"]], lambda top: top.choices("a", {"x": 1}), "a: Write one of: x."),
        ([{}, 5], lambda top: top.tables("a"), "a[2]: This must be a table"),
        ({"b": 1}, lambda top: top.table("a").allow_only(["c"]), "a.b: There is no such key. Use: c."),
    ],
)
def test_a_faulty_value_is_refused_at_its_key(value, read, reason):
    with pytest.raises(InputError) as refused:
        read(TomlTable({"a": value}, "own.toml"))
    assert f"own.toml, {reason}" in str(refused.value)


def test_a_misspelt_key_does_not_pass_for_one_that_was_left_out():
    top = TomlTable({"huor": 3}, "own.toml")
    assert top.whole_number("hour", default=0) == 0
    with pytest.raises(InputError, match=r"huor: There is no such key\. Use: hour\."):
        top.refuse_unread_keys()
