# cython: infer_types=True
"""What is known of the pieces' positions, as least distances between every two along each axis.

Every requirement has the form "b is at least d ahead of a". The table of longest paths is kept up
to date, so whether another is possible, or already implied, takes one look. Putting each piece as
early as the table allows meets them all.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.network import NetworkPtr, change
from cython.cimports.cubeout.strategies.exact.kernel.structs import Steps, StepsPtr


def add_node(network: NetworkPtr, latest: StepsPtr) -> cython.void:
    """Add a piece that may start anywhere from 0 to `latest`."""
    new = network.nodes
    network.nodes += 1
    for axis in range(3):
        lead = network.lead[axis]
        for old in range(new):
            lead[old][new] = lead[old][0]
            lead[new][old] = lead[0][old] - latest[axis]
        lead[new][new] = 0


def require(
    network: NetworkPtr, axis: cython.int, back: cython.int, front: cython.int, lead: Steps
) -> cython.bint:
    """Have `front` start at least `lead` ahead of `back`, or return False if it cannot."""
    table = network.lead[axis]
    if lead + table[front][back] > 0:
        return False
    onward: StepsPtr = table[front]
    for source in range(network.nodes):
        row: StepsPtr = table[source]
        reach = row[back] + lead
        if reach > row[front]:
            for target in range(network.nodes):
                if reach + onward[target] > row[target]:
                    change(network, row + target, reach + onward[target])
    return True


def undo(network: NetworkPtr, mark: cython.int) -> cython.void:
    """Take back every change since there were `mark` of them."""
    for index in range(network.changes - 1, mark - 1, -1):
        network.trail[index].where[0] = network.trail[index].was
    network.changes = mark
