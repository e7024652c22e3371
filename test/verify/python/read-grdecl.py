"""Prints, as JSON, each keyword of a GRDECL file in SI units, as OPM reads it."""
import json
import sys

from opm.io.parser import Parser

deck = Parser().parse(sys.argv[1])
print(json.dumps({keyword.name: list(keyword.get_SI_array()) for keyword in deck}))
