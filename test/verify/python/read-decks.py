"""Prints, as JSON, what OPM makes of each whole deck: the active cells' K in m², porosity, NTG and volume in m³."""
import json
import sys

from opm.io.ecl_state import EclipseState
from opm.io.parser import Parser

parser = Parser()


def read(path):
    state = EclipseState(parser.parse(path))
    properties = state.field_props()
    names = ["PERMX", "PERMY", "PERMZ", "PORO", "NTG"]
    arrays = {name: list(properties.get_double_array(name)) for name in names if name in properties}
    return {**arrays, "volumes": list(state.grid().getCellVolume())}


print(json.dumps([read(path) for path in sys.argv[1:]]))
