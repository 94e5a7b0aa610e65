"""The model of a table that is only read."""

import numpy as np
from PySide6.QtCore import Qt

from mosim.analysis.tables import Field
from mosim.arrays import objects
from mosim_ui.tables.fields_model import FieldsModel
from mosim_ui.tables.view import FieldsView


def test_a_column_is_sized_to_the_same_names_in_every_run(qapp):
    names = [f"U{number:03}" for number in range(200)]
    model = FieldsModel()
    model.show([Field("Unit", objects([*names, *names, "The longest"]))])
    assert model.wide_texts(0) == ["The longest", *names[:19]]


def test_an_error_while_a_cell_is_painted_is_reported_and_the_program_lives(user, qtbot):
    view = FieldsView()
    qtbot.addWidget(view)
    view.sheet.show([Field("Price", np.array([1.0]), decimals=2)])
    view.sheet.fields = [Field("Price", np.array(["no number"]), decimals=2)]
    with qtbot.captureExceptions() as errors:
        view.grab()
    assert errors[0][0] is TypeError


def test_long_headers_take_two_lines_only_where_the_table_would_not_fit(user, qtbot):
    view = FieldsView()
    qtbot.addWidget(view)
    view.sheet.show([Field("Margin if readmitted", np.array([1.0]), "EUR", 2)] * 3)
    view.resize(900, 200)
    view.show()
    assert view.sheet.headerData(0, Qt.Orientation.Horizontal) == "Margin if readmitted\nEUR"
    view.resize(330, 200)
    assert view.sheet.headerData(0, Qt.Orientation.Horizontal) == "Margin if\nreadmitted\nEUR"
    assert view.horizontalHeader().length() <= view.viewport().width()


def test_no_figure_is_cut_by_the_table_s_edge(user, qtbot):
    view = FieldsView()
    qtbot.addWidget(view)
    view.sheet.show([Field("Price", np.array([123456789.0]), decimals=2)] * 5)
    view.show()
    width = view.columnWidth(0)
    view.resize(2 * width + width // 2, 200)
    more = view.more_columns
    assert (more.isVisible(), more.column) == (True, 2)
    assert more.x() == view.viewport().x() + view.columnViewportPosition(2)
    user.clicks(more)
    assert (view.columnViewportPosition(1), more.column) == (0, 3)
    view.resize(6 * width, 200)
    assert not more.isVisible()
