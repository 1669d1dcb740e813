"""SCIP on the paper's Big-M model. Test it with `dcmcf test -- python scip_solver.py {instance} {flow}`."""

import json
import re
import sys
from pathlib import Path

from pyscipopt import Model

import dcmcf

instance, file, scip = dcmcf.load(sys.argv[1]), Path(sys.argv[2] + ".cip"), Model()
dcmcf.export_model(instance, file)  # Its opening comments give the scale of each variable.
scip.readProblem(str(file))
scip.setParam("limits/time", float(sys.argv[3]) if sys.argv[3:] else 5)
scip.optimize()
value, text = {variable.name: scip.getVal(variable) for variable in scip.getVars()}, file.read_text()
paths = [{"commodity": k.id, "path": path} for k in instance.commodities for path in k.paths]
flow = [paths[int(p)] | {"x": float(c) * value[f"x{p}"]} for p, c in re.findall(r"(\d+) carries (\S+)", text)]
upper = float(re.search(r"gamma = (\S+)", text)[1]) * scip.getDualbound()
Path(sys.argv[2]).write_text(json.dumps({"flow": flow, "upper": upper}))
