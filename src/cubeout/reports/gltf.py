"""Writes a plan as a glTF 2.0 scene: a node for each load, and under it one for each box.

glTF is in metres with y up, so a plan's (x, y, z) becomes (x, z, -y). Every box is a unit cube or
cylinder, moved and scaled, and no extension is needed to read it.
"""

import base64
import json
import math
import struct
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from cubeout.model.obstacle import Obstacle
from cubeout.model.placement import Placement
from cubeout.model.shapes import axis_of
from cubeout.model.units import Units
from cubeout.reports.contents import Contents, Section, in_order
from cubeout.reports.palette import OBSTACLE, channels

_FLOAT, _UNSIGNED_SHORT, _LINES = 5126, 5123, 1
_VERTEX_DATA, _INDEX_DATA = 34962, 34963
#: A cylinder has this many sides.
_FACETS = 32
_EDGE_COLOUR = "#1c2530"
#: Loads stand side by side, this share of a container's width apart.
_AISLE = 0.4
_Triple: TypeAlias = tuple[float, float, float]


class _Solid(NamedTuple):
    """A shape from (0, 0, -1) to (1, 1, 0)."""

    positions: list[Sequence[float]]
    normals: list[Sequence[float]]
    triangles: list[int]
    edges: list[int]

    def add(self, axis: int, corners: Sequence[tuple[_Triple, _Triple]], *, edged: bool) -> None:
        """Add a convex face, given anticlockwise as positions and normals along `axis` first."""
        first, count = len(self.positions), len(corners)
        for position, normal in corners:
            x, y, z = (position[n - axis] for n in range(3))
            self.positions.append((x, y, z - 1))
            self.normals.append([normal[n - axis] for n in range(3)])
        self.triangles.extend(first + n for at in range(1, count - 1) for n in (0, at, at + 1))
        if edged:
            self.edges.extend(first + n % count for at in range(count) for n in (at, at + 1))

    def add_ends(self, axis: int, ring: Sequence[tuple[float, float]]) -> None:
        """Add the two faces across an axis."""
        for side, points in enumerate((ring[::-1], ring)):
            self.add(axis, [((side, u, v), (2 * side - 1, 0, 0)) for u, v in points], edged=True)


def _solid(axis: int | None) -> _Solid:
    """Return a cylinder along one of a plan's axes, or else a cube."""
    solid = _Solid([], [], [], [])
    if axis is None:
        for each in range(3):
            solid.add_ends(each, [(0, 0), (1, 0), (1, 1), (0, 1)])
        return solid
    turns = [math.tau * step / _FACETS for step in range(_FACETS)]
    ring, along = [(math.cos(turn), math.sin(turn)) for turn in turns], (0, 2, 1)[axis]
    solid.add_ends(along, [((1 + u) / 2, (1 + v) / 2) for u, v in ring])
    for a, b in pairwise([*ring, ring[0]]):
        corners = (0, *a), (0, *b), (1, *b), (1, *a)
        facet = [((w, (1 + u) / 2, (1 + v) / 2), (0, u, v)) for w, u, v in corners]
        solid.add(along, facet, edged=False)
    return solid


class _Buffer:
    """The binary data, and its accessors."""

    def __init__(self) -> None:
        self.data = b""
        self.accessors: list[dict[str, Any]] = []
        self.views: list[dict[str, int]] = []

    def _add(self, packed: bytes, target: int, **accessor: object) -> int:
        self.accessors.append({"bufferView": len(self.views), **accessor})
        self.views.append(
            {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(packed), "target": target}
        )
        self.data += packed + bytes(-len(packed) % 4)
        return len(self.accessors) - 1

    def vectors(self, rows: Sequence[Sequence[float]]) -> int:
        """Add positions or normals, and return the number of their accessor."""
        packed = b"".join(struct.pack("<3f", *row) for row in rows)
        parts = list(zip(*struct.iter_unpack("<3f", packed), strict=True))
        bounds = {"min": list(map(min, parts)), "max": list(map(max, parts))}
        return self._add(
            packed, _VERTEX_DATA, componentType=_FLOAT, count=len(rows), type="VEC3", **bounds
        )

    def indices(self, values: Sequence[int]) -> int:
        """Add the indices of triangles or lines, and return the number of their accessor."""
        packed = struct.pack(f"<{len(values)}H", *values)
        return self._add(
            packed, _INDEX_DATA, componentType=_UNSIGNED_SHORT, count=len(values), type="SCALAR"
        )

    def lines(self, positions: int, indices: Sequence[int]) -> dict[str, Any]:
        """Add some edges, and return their primitive."""
        attributes, number = {"POSITION": positions}, self.indices(indices)
        return {"attributes": attributes, "indices": number, "mode": _LINES, "material": 0}


def _material(name: str, colour: str) -> dict[str, Any]:
    linear = [
        round(part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4, 4)
        for part in channels(colour)
    ]
    surface = {"baseColorFactor": [*linear, 1], "metallicFactor": 0}
    return {"name": name, "pbrMetallicRoughness": surface}


class _Scene:
    """The nodes, meshes and materials of a plan. Mesh and material 0 are bare edges."""

    def __init__(self, contents: Contents) -> None:
        self._metres = float(Units("m").convert(1, contents.units.length))
        self.buffer = _Buffer()
        self._primitives = cache(self._add_solid)
        self._mesh = cache(self._add_mesh)
        self._contours: dict[str, int] = {}
        self.materials = [_material("edges", _EDGE_COLOUR)]
        self.meshes = [{"name": "container", "primitives": [self._primitives(None)[1]]}]
        self.nodes: list[dict[str, Any]] = [{"name": contents.headline()}]
        aside = 0.0
        for stage in contents.stages:
            for number, section in in_order(stage):
                self.nodes[0].setdefault("children", []).append(self._load(number, section, aside))
                aside += (1 + _AISLE) * float(section.container.width)

    def _add_solid(self, axis: int | None) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the primitives of a shape's faces, and of its edges."""
        solid, buffer = _solid(axis), self.buffer
        positions, normals = buffer.vectors(solid.positions), buffer.vectors(solid.normals)
        attributes = {"POSITION": positions, "NORMAL": normals}
        faces = {"attributes": attributes, "indices": buffer.indices(solid.triangles)}
        return faces, buffer.lines(positions, solid.edges)

    def _add_mesh(self, name: str, colour: str, axis: int | None) -> int:
        faces, edges = self._primitives(axis)
        primitives = [faces | {"material": len(self.materials)}, edges]
        self.meshes.append({"name": name, "primitives": primitives})
        self.materials.append(_material(name, colour))
        return len(self.meshes) - 1

    def _shell(self, section: Section) -> int:
        """Return the mesh of a container's edges."""
        name, (_, width, height) = section.container.id, map(float, section.inside)
        if section.container.contour and name not in self._contours:
            ring, count = section.cross_section, len(section.cross_section)
            points = [(x, z / height, -y / width) for x in (0, 1) for y, z in ring]
            pairs = [(at, (at + 1) % count) for at in range(count)]
            edges = [n for a, b in pairs for n in (a, b, a + count, b + count, a, a + count)]
            lines = self.buffer.lines(self.buffer.vectors(points), edges)
            self._contours[name] = len(self.meshes)
            self.meshes.append({"name": name, "primitives": [lines]})
        return self._contours[name] if section.container.contour else 0

    def _node(self, name: str, mesh: int, one: Placement | Obstacle) -> dict[str, Any]:
        return {
            "name": name,
            "mesh": mesh,
            "translation": self._vector((one.x, one.y, one.z), -1),
            "scale": self._vector((one.dx, one.dy, one.dz)),
        }

    def _vector(self, values: Sequence[Decimal | float], y_sign: int = 1) -> list[float]:
        x, y, z = (float(f"{float(value) * self._metres:.9g}") for value in values)
        return [x, z, y_sign * y or 0.0]

    def _load(self, number: int, section: Section, aside: float) -> int:
        first = len(self.nodes)
        name, shell = section.container.id, self._shell(section)
        self.nodes.append({"name": name, "mesh": shell, "scale": self._vector(section.inside)})
        for obstacle in section.container.obstacles:
            grey = self._mesh("obstacle", OBSTACLE, None)
            self.nodes.append(self._node("obstacle", grey, obstacle))
        for order, one in enumerate(section.load.placements, 1):
            key = section.keys[one.box]
            mesh = self._mesh(one.box, key.colour, axis_of(key.box, (one.dx, one.dy, one.dz)))
            self.nodes.append(self._node(one.box, mesh, one) | {"extras": {"order": order}})
        self.nodes.append(
            {
                "name": f"{section.noun} {number}",
                "translation": self._vector((0, aside, 0), -1),
                "children": list(range(first, len(self.nodes))),
            }
        )
        return len(self.nodes) - 1


def _document(contents: Contents) -> tuple[dict[str, Any], bytes]:
    scene = _Scene(contents)
    return {
        "asset": {"version": "2.0", "generator": "cubeout"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": scene.nodes,
        "meshes": scene.meshes,
        "materials": scene.materials,
        "accessors": scene.buffer.accessors,
        "bufferViews": scene.buffer.views,
        "buffers": [{"byteLength": len(scene.buffer.data)}],
    }, scene.buffer.data


def format_gltf(contents: Contents) -> str:
    """Return the text of a .gltf file, which holds its own buffer."""
    document, data = _document(contents)
    uri = f"data:application/octet-stream;base64,{base64.b64encode(data).decode()}"
    document["buffers"][0]["uri"] = uri
    return json.dumps(document, separators=(",", ":")) + "\n"


def _chunk(kind: bytes, data: bytes, filler: bytes) -> bytes:
    data += filler * (-len(data) % 4)
    return struct.pack("<I4s", len(data), kind) + data


def format_glb(contents: Contents) -> bytes:
    """Return the content of a .glb file."""
    document, data = _document(contents)
    text = json.dumps(document, separators=(",", ":")).encode()
    chunks = _chunk(b"JSON", text, b" ") + _chunk(b"BIN\0", data, b"\0")
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
