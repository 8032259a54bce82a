# cython: language_level=3
"""The packed edge of the layer under construction (Baltacıoğlu 2001, sections 3.4 and 3.7.2).

Seen along y, the edge is a staircase. Each step is kept as its right corner, from left to right.
"""

import cython
from cython.cimports.cubeout_wall_building.kernel.skyline import Gap, Step
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memmove


@cython.cclass
class Skyline:
    """The edge of a layer of at most `boxes` boxes, each of which adds at most one step."""

    def __cinit__(self, boxes: cython.Py_ssize_t) -> None:
        self.steps = cython.cast(cython.pointer[Step], malloc((boxes + 1) * cython.sizeof(Step)))
        if not self.steps:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.steps)

    def clear(self, width: cython.longlong, end: cython.longlong) -> None:
        """Begin an empty layer that is `width` along x and ends at z = `end`."""
        self.steps[0] = Step(right=width, z=0)
        self.count = 1
        self.end = end

    def lowest(self) -> Gap:
        """Return the gap with the least z, and of those the leftmost."""
        index: cython.Py_ssize_t = 0
        other: cython.Py_ssize_t
        for other in range(1, self.count):
            if self.steps[other].z < self.steps[index].z:
                index = other
        left: cython.longlong = 0
        rim: cython.longlong = self.end
        if index > 0:
            left, rim = self.steps[index - 1].right, self.steps[index - 1].z
        if index + 1 < self.count:
            rim = min(rim, self.steps[index + 1].z)
        step: Step = self.steps[index]
        return Gap(
            index=index,
            left=left,
            z=step.z,
            width=step.right - left,
            depth=rim - step.z,
            room=self.end - step.z,
        )

    def fill(self, gap: Gap, dx: cython.longlong, dz: cython.longlong) -> cython.longlong:
        """Put a box at one side of `gap`, and return its x."""
        index: cython.Py_ssize_t = gap.index
        x: cython.longlong = gap.left
        if dx < gap.width:
            at_right: cython.bint = self.goes_right(gap, gap.z + dz)
            after: cython.size_t = (self.count - index) * cython.sizeof(Step)
            memmove(self.steps + index + 1, self.steps + index, after)
            self.count += 1
            if at_right:
                x += gap.width - dx
                self.steps[index].right = x
                index += 1
            else:
                self.steps[index].right = x + dx
        self.steps[index].z += dz
        self.merge(index)
        return x

    def abandon(self, gap: Gap) -> None:
        """Leave `gap` empty, as far as its nearer neighbour."""
        self.steps[gap.index].z += gap.depth
        self.merge(gap.index)

    def goes_right(self, gap: Gap, front: cython.longlong) -> cython.bint:
        """Return whether a box that reaches z = `front` leaves a smoother edge at the right.

        Between level neighbours it goes towards the nearer wall, to leave the rest in the middle.
        """
        if gap.index + 1 == self.count:
            return False
        if gap.index == 0:
            return True
        to_left: cython.longlong = abs(self.steps[gap.index - 1].z - front)
        to_right: cython.longlong = abs(self.steps[gap.index + 1].z - front)
        if self.steps[gap.index - 1].z == self.steps[gap.index + 1].z:
            return self.steps[self.count - 1].right - self.steps[gap.index].right <= gap.left
        return to_right < to_left

    def remove(self, index: cython.Py_ssize_t) -> None:
        """Let the step at the right of `index` take its place."""
        self.count -= 1
        after: cython.size_t = (self.count - index) * cython.sizeof(Step)
        memmove(self.steps + index, self.steps + index + 1, after)

    def merge(self, index: cython.Py_ssize_t) -> None:
        """Join a step to those of its neighbours that are level with it."""
        if index + 1 < self.count and self.steps[index + 1].z == self.steps[index].z:
            self.remove(index)
        if index > 0 and self.steps[index - 1].z == self.steps[index].z:
            self.remove(index - 1)
