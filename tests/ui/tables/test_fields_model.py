"""The model of a table that is only read."""

from mosim.analysis.tables import Field
from mosim.arrays import objects
from mosim_ui.tables.fields_model import FieldsModel


def test_a_column_is_sized_to_the_same_names_in_every_run(qapp):
    names = [f"U{number:03}" for number in range(200)]
    model = FieldsModel()
    model.show([Field("Unit", objects([*names, *names, "The longest"]))])
    assert model.wide_texts(0) == ["The longest", *names[:19]]
