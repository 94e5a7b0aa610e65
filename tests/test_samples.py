"""The samples are what their generator writes, and show what they claim."""

import numpy as np
import openpyxl
import pytest
from make_samples import sample_book, template

import mosim
from mosim.files.loading import read_book
from mosim_samples import SAMPLES, TEMPLATE


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_a_sample_is_up_to_date_and_passes_the_audit(sample):
    book = mosim.load(sample.path)
    assert book == sample_book(sample)
    assert mosim.clear(book).findings == ()


@pytest.fixture(scope="module")
def day():
    return mosim.load(SAMPLES[0].path)


def test_the_spanish_day_says_that_it_is_invented_and_has_a_valley_and_a_peak(day):
    result = mosim.clear(day)
    assert "invented" in day.title
    assert (len(set(day.units["agent"])), len(day.units), result.warnings) == (8, 80, ())
    assert max(result.prices()[2:5]) < min(result.prices()[18:21]) / 2


@pytest.mark.parametrize(
    "cells",
    [
        "bids indivisible",
        "bids stop",
        "units ramp_up",
        "units ramp_down",
        "units start_up",
        "units shut_down",
        "units variable fixed",
        "links capacity",
    ],
)
def test_each_kind_of_condition_changes_the_spanish_day(day, cells):
    sheet, *keys = cells.split()
    table = day.table(sheet)
    for key in keys:
        table = table.with_cells(key, np.arange(len(table)), [None] * len(table))
    assert mosim.clear(day.with_table(table)).as_dict()["units"] != mosim.clear(day).as_dict()["units"]


def test_the_template_is_blank_with_notes_and_lists():
    assert read_book(TEMPLATE) == template()
    bids = openpyxl.load_workbook(TEMPLATE)["Bids"]
    assert bids.max_row == 1
    assert all(cell.comment for cell in bids[1])
    assert '"sell,buy"' in [rule.formula1 for rule in bids.data_validations.dataValidation]
