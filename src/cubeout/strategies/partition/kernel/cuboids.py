# cython: language_level=3
"""The best load of every cuboid within a container, by dynamic programming from the smallest.

A cuboid holds one grid of boxes, or is cut in two, or into a pinwheel of five. Where boxes need
support, cuts are upright, so that every part stands on the floor; a cuboid may then also have one
solid layer at the bottom, with a smaller cuboid on it.
"""

import cython
from cython.cimports.cubeout.strategies.partition.kernel.meter import Meter
from cython.cimports.cubeout.strategies.partition.kernel.structs import Axis, Choice, Extent, Kind
from cython.cimports.libc.stdlib import calloc, free


@cython.final
@cython.cclass
class Cuboids:
    """The table for some `sizes` along each axis, each list ascending from 0.

    Parameters
    ----------
    orientations
        The box's extents in each way.
    tiers
        The most boxes in a column.
    planes
        How many axes, from x on, may be cut.
    overhang
        How far a cuboid may reach past the layer that it is on, or -1 if it may not be on one.
    """

    axes: Axis[3]
    orientations: Extent[6]
    way_count: cython.int
    tiers: cython.longlong
    planes: cython.int
    overhang: cython.longlong
    counts: cython.p_int
    choices: cython.pointer(Choice)
    whole: cython.int

    def __init__(
        self,
        sizes: list[list[int]],
        orientations: list[tuple[int, int, int]],
        tiers: int,
        planes: int,
        overhang: int,
    ) -> None:
        self.way_count, self.tiers, self.planes, self.overhang = (
            len(orientations),
            tiers,
            planes,
            overhang,
        )
        cells = 1
        for axis in (2, 1, 0):
            self.prepare(cython.address(self.axes[axis]), sizes[axis], cells)
            cells *= len(sizes[axis])
        for number, (dx, dy, dz) in enumerate(orientations):
            self.orientations[number] = Extent(dx, dy, dz)
        self.whole = cells - 1
        self.counts = cython.cast(cython.p_int, calloc(cells, cython.sizeof(cython.int)))
        self.choices = cython.cast(cython.pointer(Choice), calloc(cells, cython.sizeof(Choice)))
        if not self.counts or not self.choices:
            raise MemoryError

    def __dealloc__(self) -> None:
        for axis in range(3):
            free(self.axes[axis].sizes)
            free(self.axes[axis].rests)
        free(self.counts)
        free(self.choices)

    @cython.cfunc
    def prepare(self, axis: cython.pointer(Axis), sizes: list[int], stride: int) -> None:
        """Copy one axis's sizes, and work out what each cut leaves."""
        count: cython.int = len(sizes)
        axis.count, axis.stride = count, stride
        axis.sizes = cython.cast(cython.p_longlong, calloc(count, cython.sizeof(cython.longlong)))
        axis.rests = cython.cast(cython.p_int, calloc(count * count, cython.sizeof(cython.int)))
        if not axis.sizes or not axis.rests:
            raise MemoryError
        i: cython.int
        j: cython.int
        for i in range(count):
            axis.sizes[i] = sizes[i]
            rest: cython.int = i
            for j in range(i + 1):
                while axis.sizes[rest] > axis.sizes[i] - axis.sizes[j]:
                    rest -= 1
                axis.rests[i * count + j] = rest

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def index(self, cell: cython.int, axis: cython.int) -> cython.int:
        """Return the index of a cuboid's size along an axis."""
        return cell // self.axes[axis].stride % self.axes[axis].count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def within(self, axis: cython.int, size: cython.longlong, most: cython.int) -> cython.int:
        """Return the index, up to `most`, of the largest size that is within `size`."""
        low: cython.int = 0
        while low < most:
            middle: cython.int = (low + most + 1) // 2
            if self.axes[axis].sizes[middle] <= size:
                low = middle
            else:
                most = middle - 1
        return low

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def offer(
        self, cell: cython.int, count: cython.longlong, kind: cython.int, which: cython.int
    ) -> cython.bint:
        """Keep a filling of a cuboid if it is the best so far, and return whether it was."""
        if count <= self.counts[cell]:
            return False
        self.counts[cell] = cython.cast(cython.int, count)
        self.choices[cell].kind, self.choices[cell].which = kind, which
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def try_way(self, cell: cython.int, orientation: cython.int) -> cython.void:
        """Try a grid of boxes that lie one way, and one layer of it with a cuboid on top."""
        i: cython.int = self.index(cell, 0)
        j: cython.int = self.index(cell, 1)
        k: cython.int = self.index(cell, 2)
        extent: Extent = self.orientations[orientation]
        along: cython.longlong = self.axes[0].sizes[i] // extent.dx
        across: cython.longlong = self.axes[1].sizes[j] // extent.dy
        up: cython.longlong = min(self.axes[2].sizes[k] // extent.dz, self.tiers)
        self.offer(cell, along * across * up, Kind.GRID, orientation)
        if self.overhang < 0 or along * across * up == 0:
            return
        k = self.within(2, self.axes[2].sizes[k] - extent.dz, k)
        side: cython.int
        for side in range(2):
            x: cython.int = self.within(0, along * extent.dx + side * self.overhang, i)
            y: cython.int = self.within(1, across * extent.dy + (1 - side) * self.overhang, j)
            top: cython.int = x * self.axes[0].stride + y * self.axes[1].stride + k
            if self.offer(cell, along * across + self.counts[top], Kind.TERRACE, orientation):
                at: cython.p_short = self.choices[cell].at
                at[0], at[1], at[2] = x, y, k

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def try_cuts(self, cell: cython.int, which: cython.int) -> cython.int:
        """Try the cuts across one axis, and return how many there were."""
        axis: Axis = self.axes[which]
        i: cython.int = self.index(cell, which)
        line: cython.p_int = self.counts + cell - i * axis.stride
        rests: cython.p_int = axis.rests + i * axis.count
        cut: cython.int = 1
        while cut <= i and cut <= rests[cut]:
            count: cython.int = line[cut * axis.stride] + line[rests[cut] * axis.stride]
            if self.offer(cell, count, Kind.CUT, which):
                self.choices[cell].at[0] = cut
            cut += 1
        return cut

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def try_pinwheels(self, cell: cython.int, about: cython.int) -> cython.longlong:
        """Try the pinwheels about one axis, and return how many there were."""
        u: Axis = self.axes[(about + 1) % 3]
        v: Axis = self.axes[(about + 2) % 3]
        i: cython.int = self.index(cell, (about + 1) % 3)
        j: cython.int = self.index(cell, (about + 2) % 3)
        plane: cython.p_int = self.counts + cell - i * u.stride - j * v.stride
        u_rests: cython.p_int = u.rests + i * u.count
        v_rests: cython.p_int = v.rests + j * v.count
        tried: cython.longlong = 0
        u1: cython.int
        u2: cython.int
        v1: cython.int
        v2: cython.int
        for u1 in range(1, i):
            for u2 in range(u1 + 1, min(u_rests[u1] + 1, i)):
                left: cython.p_int = plane + u1 * u.stride
                front: cython.p_int = plane + u2 * u.stride
                back: cython.p_int = plane + u_rests[u1] * u.stride
                right: cython.p_int = plane + u_rests[u2] * u.stride
                middle: cython.p_int = plane + u.rests[u2 * u.count + u1] * u.stride
                tried += j * j // 2
                for v2 in range(2, j):
                    two: cython.int = back[v_rests[v2] * v.stride] + right[v2 * v.stride]
                    for v1 in range(1, v2):
                        count: cython.int = left[v_rests[v1] * v.stride] + front[v1 * v.stride]
                        count += two + middle[v.rests[v2 * v.count + v1] * v.stride]
                        if self.offer(cell, count, Kind.WHEEL, about):
                            at: cython.p_short = self.choices[cell].at
                            at[0], at[1], at[2], at[3] = u1, u2, v1, v2
        return tried

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def solve(self, cell: cython.int, pinwheels: cython.bint) -> cython.longlong:
        """Fill one cuboid from the smaller ones, and return the steps taken."""
        steps: cython.longlong = 10 * self.way_count
        each: cython.int
        for each in range(self.way_count):
            self.try_way(cell, each)
        for each in range(self.planes):
            steps += self.try_cuts(cell, each)
        for each in range(0 if self.planes == 3 else 2, 3 if pinwheels else 0):
            steps += self.try_pinwheels(cell, each)
        return steps

    def fill(self, pinwheels_from: cython.int, meter: Meter) -> int:
        """Return what the container holds, or 0 if stopped. Later cells get pinwheels too."""
        cell: cython.int
        with cython.nogil:
            for cell in range(self.whole + 1):
                if not meter.spend(self.solve(cell, cell >= pinwheels_from)):
                    break
        return self.counts[self.whole]

    def choice(self, i: int, j: int, k: int) -> tuple[str, int, list[int]]:
        """Return how the cuboid with these indexes is filled: the kind, `which` and `at`."""
        chosen: Choice = self.choices[i * self.axes[0].stride + j * self.axes[1].stride + k]
        return ("grid", "cut", "pinwheel", "terrace")[chosen.kind], chosen.which, list(chosen.at)
