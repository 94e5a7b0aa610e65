"""A typed sum has the value that arithmetic gives it, or a clear error."""

from fractions import Fraction
from random import Random

import pytest

from mosim.sheets.cells import CellError, as_sum


def random_sum(random, depth):
    """Return a sum with only the brackets that it needs, its value, and whether it is a bare + or -."""
    if not depth or random.random() < 0.2:
        tenths = random.randint(1, 999)
        text = f"{tenths // 10}{random.choice('.,')}{tenths % 10}"
        value = Fraction(tenths, 10)
        return random.choice(
            [(text, value, False), (f"-{text}", -value, False), (f"{text}%", value / 100, False)]
        )
    left, a, left_adds = random_sum(random, depth - 1)
    right, b, right_adds = random_sum(random, depth - 1)
    bracketed_left = f"({left})" if left_adds else left
    bracketed_right = f"({right})" if right_adds else right
    choices = [
        (f"{left} + {right}", a + b, True),
        (f"{left}-{bracketed_right}", a - b, True),
        (f"{bracketed_left}*{bracketed_right}", a * b, False),
    ]
    if b:
        choices.append((f"{bracketed_left}/({right})", a / b, False))
    return random.choice(choices)


def test_random_sums_have_their_values():
    random = Random(1)
    for _ in range(300):
        text, value, _ = random_sum(random, 3)
        assert as_sum(f"={text}") == pytest.approx(float(value), rel=1e-14), text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("=1/(0.1+0.2-0.3)", "divides by zero"),
        ("=1.234*2", "may have decimals or be 1234"),
        ("=1..2", "not a number"),
        ("=" + "(" * 200, "up to 120 characters"),
        ("=" + "(" * 119, "not a sum"),
        *(
            (text, "not a sum")
            for text in ("=", "=A1", "=2**3", "=2^3", "=(1", "=1)", "=2(3)", "=1 000", "=SUM(1)")
        ),
    ],
)
def test_anything_else_is_refused(text, words):
    with pytest.raises(CellError, match=words):
        as_sum(text)
