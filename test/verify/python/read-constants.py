"""Prints, as JSON, the names that a Python file defines."""
import json
import runpy
import sys

print(json.dumps({name: value for name, value in runpy.run_path(sys.argv[1]).items() if not name.startswith("__")}))
