"""Prints, as JSON, the keywords of a GRDECL file (all, or those named after it) in SI units, as OPM reads it."""
import json
import sys

from opm.io.parser import Parser

deck = Parser().parse(sys.argv[1])
names = sys.argv[2:] or [keyword.name for keyword in deck]
print(json.dumps({name: list(deck[name].get_SI_array()) for name in names}))
