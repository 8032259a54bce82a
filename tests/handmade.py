"""Plans written out in full, and a simple strategy, for tests that should need no engine."""

import cubeout
from cubeout import Box, Container, Load, Placement, Plan, Problem, Strategy

CUBE = Box("cube", 2, 2, 2, quantity=None)
BIN = Container("bin", 10, 10, 10)


def at(box, x, y, z):
    """Return a placement of a box that is not turned."""
    return Placement(box.id, x, y, z, *box.outer)


def plan_of(placements, boxes=(CUBE,), container=BIN, **constraints):
    """Return a plan of one load. No support is needed unless it is asked for."""
    problem = Problem([container], boxes, constraints={"min_support": 0, **constraints})
    return Plan(problem, [Load(container.id, placements)])


def broken(plan):
    """Return the names of the rules that a plan breaks, one for each violation."""
    return [violation.rule for violation in cubeout.validate(plan)]


def order(**box):
    """Return the data of a small problem file, with some of its box's fields changed."""
    return {
        "containers": [{"id": "van", "length": 10, "width": 4, "height": 4, "quantity": 1}],
        "boxes": [{"id": "kettle", "length": 3, "width": 2, "height": 1, "quantity": 2, **box}],
    }


class Row(Strategy):
    """One row of boxes along the floor of one container."""

    name = "row"
    rules = ("min_support",)

    def ways(self, box):
        return box.orientations

    def count(self, box):
        return 100 if box.quantity is None else box.quantity

    def solve(self, problem, job):
        container, placements, x = problem.containers[0], [], 0
        for box in problem.boxes if container.quantity != 0 else ():
            for _ in range(self.count(box)):
                room = container.length - x, container.width, container.height
                for way in self.ways(box):
                    if all(side <= most for side, most in zip(way, room, strict=True)):
                        placements.append(Placement(box.id, x, 0, 0, *way))
                        x += way.dx
                        break
        return Plan(problem, [Load(container.id, placements)] if placements else [])


class Adding:
    """A plugin that adds what it is given."""

    def __init__(self, strategies=(), constraints=(), formats=()):
        self.strategies, self.constraints, self.formats = strategies, constraints, formats

    @cubeout.hookimpl
    def cubeout_strategies(self):
        return self.strategies

    @cubeout.hookimpl
    def cubeout_constraints(self):
        return self.constraints

    @cubeout.hookimpl
    def cubeout_formats(self):
        return self.formats


def registry_with(**added):
    """Return a registry of the built-ins and the strategies, constraints or formats given."""
    return cubeout.Registry([Adding(**added)], installed=False)


def install(folder, name, source):
    """Lay out a plugin in `folder` as pip would, and return its module's name."""
    module = f"cubeout_{name}"
    (folder / f"{module}.py").write_text(source)
    record = folder / f"{module}-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: cubeout-{name}\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text(f"[cubeout]\n{name} = {module}\n")
    return module
