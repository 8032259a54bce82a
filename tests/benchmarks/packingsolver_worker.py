"""Runs PackingSolver on one problem: JSON on standard input, and loads on standard output.

It needs Python 3.12 or later with `packingsolver` installed, and nothing of cubeout.
"""

import json
import sys

import packingsolver.box as solver

ROTATIONS = "XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"


def turned(sides, rotation):
    return [sides["XYZ".index(letter)] for letter in rotation]


def main():
    task = json.load(sys.stdin)
    builder = solver.InstanceBuilder()
    single = task["stock"] == 1
    builder.set_objective(solver.Objective.Knapsack if single else solver.Objective.BinPacking)
    builder.add_bin_type(*task["container"], copies=task["stock"])
    for box in task["boxes"]:
        allowed = [name for name in ROTATIONS if turned(box["sides"], name) in box["ways"]]
        rotations = [getattr(solver.Rotation, name) for name in allowed]
        builder.add_item_type(*box["sides"], rotations=rotations, copies=box["quantity"])
    parameters = solver.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = task["seconds"], 0
    solution = solver.optimize(builder.build(), parameters).solution
    loads = []
    for used in map(solution.bin, range(solution.number_of_different_bins())):
        placements = []
        for item in used.items:
            box = task["boxes"][item.item_type_id]
            extent = turned(box["sides"], item.rotation.name)
            placements.append([box["id"], item.x, item.y, item.z, *extent])
        loads += [placements] * used.copies
    json.dump(loads, sys.stdout)


if __name__ == "__main__":
    main()
