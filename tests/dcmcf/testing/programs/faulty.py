"""A solver program with a choice of planted faults: faulty.py FAULT INSTANCE FLOW."""

import json
import os
import sys

fault, source, target = sys.argv[1:]
with open(source) as file:
    instance = json.load(file)
arcs, commodities = {arc["id"]: arc for arc in instance["arcs"]}, instance["commodities"]


def on_time(k, path, load):
    rooms = [float(arcs[a]["capacity"]) - load for a in path]
    latency = sum(float(arcs[a]["latency"]) for a in path)
    return min(rooms) > 0 and latency + sum(1 / room for room in rooms) <= float(k["max_delay"])


def most(k, path):
    low, high = 0, float(arcs[path[0]]["capacity"])
    for _ in range(60):
        low, high = (
            ((low + high) / 2, high) if on_time(k, path, (low + high) / 2) else (low, (low + high) / 2)
        )
    return low


# Each commodity takes its roomiest path, which has room for the traffic of all.
chosen = [(k, max(k["paths"], key=lambda path, k=k: most(k, path))) for k in commodities]
gamma = min(most(k, path) for k, path in chosen) / sum(float(k["size"]) for k in commodities)
gamma *= {"greedy": 1.001, "rounding": 1 + 1e-6, "idle": 0}.get(fault, 1)
if fault == "epsilon":
    gamma = min(gamma, 1)
if fault == "order" and commodities[0]["size"] != commodities[-1]["size"]:
    gamma *= 0.9 if float(commodities[0]["size"]) < float(commodities[-1]["size"]) else 1
flow = [{"commodity": k["id"], "path": path, "x": gamma} for k, path in chosen]
answer = {"flow": flow, "gamma": gamma * (1.001 if fault == "boast" else 1)}
if fault in ("modest", "optimal"):
    answer["upper"] = gamma if fault == "optimal" else 1e300
if fault == "rounding":
    flow += [
        {"commodity": k["id"], "path": p, "x": -1e-9 * gamma}
        for k, own in chosen
        for p in k["paths"]
        if p != own
    ]
if fault == "nan":
    answer["upper"] = float("nan")
if fault == "stranger":
    flow[0]["path"] = ["nowhere"]

if fault == "exit":
    sys.exit("out of memory")
if fault == "signal":
    os.kill(os.getpid(), 9)
while fault == "chatter":
    print("iteration" * 10_000)
if fault != "silent":
    with open(target, "w") as file:
        while fault == "flood":
            file.write("0" * 100_000)
        json.dump(answer, file)
