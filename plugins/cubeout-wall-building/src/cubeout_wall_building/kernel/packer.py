# cython: language_level=3
"""One iteration of Baltacıoğlu's (2001) heuristic: a pallet, turned one way, packed in layers.

A layer is filled gap by gap along its skyline. It grows thicker if only a thicker box will go in,
and the room that this opens over its earlier boxes is then packed too: a layer in the layer.
"""

from collections.abc import Callable

import cython
from cython.cimports.cubeout_wall_building.kernel.packer import Layer, Spot
from cython.cimports.cubeout_wall_building.kernel.skyline import Gap, Skyline
from cython.cimports.cubeout_wall_building.kernel.stock import Stock, Way
from cython.cimports.libc.stdlib import free, malloc

#: The caller is asked whether to stop after this many steps of work: about a millisecond.
POLL_WORK = cython.declare(cython.longlong, 500_000)
#: Finding a gap and updating the skyline take as long as looking at about this many boxes.
GAP_WORK = cython.declare(cython.longlong, 20)


@cython.final
@cython.cclass
class Packer:
    """Packs `stock` into a pallet with the given sides, up to `most` boxes.

    Once `should_stop` returns true, a run ends with the boxes that it has placed.
    """

    stock: Stock
    skyline: Skyline
    spots: cython.pointer[Spot]
    count = cython.declare(cython.Py_ssize_t, visibility="readonly")
    most: cython.Py_ssize_t
    width: cython.longlong
    height: cython.longlong
    depth: cython.longlong
    should_stop: Callable[[], bool]
    next_poll: cython.longlong
    stopped: cython.bint

    def __init__(
        self, stock: Stock, sides: list[int], most: int, should_stop: Callable[[], bool]
    ) -> None:
        self.stock, self.skyline, self.most = stock, Skyline(most), most
        self.width, self.height, self.depth = sides
        self.should_stop, self.next_poll = should_stop, POLL_WORK
        self.spots = cython.cast(cython.pointer[Spot], malloc(most * cython.sizeof(Spot)))
        if not self.spots:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.spots)

    def run(self, thickness: cython.longlong) -> tuple[float, int]:
        """Pack the empty pallet from a first layer of `thickness`; return the volume and work."""
        index: cython.Py_ssize_t
        volume: cython.double = 0
        before: cython.longlong = self.stock.work
        self.count, self.stopped = 0, False
        with cython.nogil:
            self.stock.refill()
            self.pack_room(0, self.height, self.depth, thickness)
            for index in range(self.count):
                way: cython.pointer[Way] = self.spots[index].way
                volume += cython.cast(cython.double, way.dx) * way.dy * way.dz
        return volume, self.stock.work - before

    def placed(self) -> list[tuple[int, tuple[int, int, int], tuple[int, int, int]]]:
        """Return the type, corner and extent of each box of the last run."""
        boxes = []
        for index in range(self.count):
            spot: Spot = self.spots[index]
            way: cython.pointer[Way] = spot.way
            boxes.append((way.kind, (spot.x, spot.y, spot.z), (way.dx, way.dy, way.dz)))
        return boxes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def must_stop(self) -> cython.int:
        """Return whether the run must end here."""
        if self.stock.work >= self.next_poll:
            self.next_poll = self.stock.work + POLL_WORK
            with cython.gil:
                self.stopped = self.should_stop()
        return self.stopped or self.count == self.most

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def pack_room(
        self,
        y: cython.longlong,
        ceiling: cython.longlong,
        depth: cython.longlong,
        thickness: cython.longlong,
    ) -> cython.int:
        """Stack layers from `y` to `ceiling`, and from z = 0 to `depth`."""
        while thickness:
            before: cython.Py_ssize_t = self.count
            layer: Layer = Layer(thickness=thickness, clear=depth)
            self.pack_layer(cython.address(layer), y, ceiling, depth)
            if self.count == before:
                break
            added: cython.longlong = layer.thickness - thickness
            if added and layer.clear:
                self.pack_room(y + thickness, y + layer.thickness, layer.clear, added)
            y += layer.thickness
            thickness = self.stock.best_thickness(ceiling - y)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def pack_layer(
        self,
        layer: cython.pointer[Layer],
        y: cython.longlong,
        ceiling: cython.longlong,
        depth: cython.longlong,
    ) -> cython.int:
        """Fill the lowest gap of the layer at `y` again and again, until none is left."""
        self.skyline.clear(self.width, depth)
        while not self.must_stop():
            gap: Gap = self.skyline.lowest()
            self.stock.work += GAP_WORK + self.skyline.count
            if not gap.room:
                break
            way: cython.pointer[Way] = self.stock.best_within(gap, layer.thickness)
            # A layer first grows when nothing thinner fits across its whole width.
            if not way and (gap.width == self.width or layer.clear < depth):
                way = self.stock.best_beyond(gap, layer.thickness, ceiling - y)
                if way:
                    layer.thickness, layer.clear = way.dy, min(layer.clear, gap.z)
            if not way:
                self.skyline.abandon(gap)
                continue
            x: cython.longlong = self.skyline.fill(gap, way.dx, way.dz)
            self.spots[self.count] = Spot(way=way, x=x, y=y, z=gap.z)
            self.count += 1
            self.stock.take(way.kind)
        return 0
