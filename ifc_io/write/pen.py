"""What every part of the writer works with."""

from ifc_io.read.entities import Model, instances, text
from ifc_io.write.places import Places
from ifc_io.write.sets import Sets
from ifc_io.write.step import Additions
from ifc_io.write.units import Units


class Pen:
    def __init__(self, model: Model, first_id: int) -> None:
        self.model = model
        taken = [text(root, "GlobalId") for root in instances(model, "IfcRoot")]
        self.additions = Additions(model.schema, first_id, taken)
        self.units = Units(model, self.additions)
        self.places = Places(model, self.additions, self.units)
        self.sets = Sets(self.additions, self.units)
