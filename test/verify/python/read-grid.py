"""Prints, as JSON and in SI units, the grid that OPM builds from a file which a GRID section includes."""
import json
import sys

from opm.io.ecl_state import EclipseState
from opm.io.parser import Parser

path, dimensions = sys.argv[1], " ".join(sys.argv[2:])
deck = Parser().parse_string(f"RUNSPEC\nDIMENS\n{dimensions} /\nMETRIC\nGRID\nINCLUDE\n'{path}' /\n")
state = EclipseState(deck)
grid, properties = state.grid(), state.field_props()
arrays = {name: list(properties.get_double_array(name)) for name in ["PERMX", "PERMY", "PERMZ", "PORO"]}
volumes = [grid.getCellVolume(cell) for cell in range(grid.cartesianSize)]
print(json.dumps({"active": grid.nactive, "volumes": volumes, **arrays}))
