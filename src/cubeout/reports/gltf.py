"""Writes a plan as a glTF 2.0 scene: a node for each load, and under it one for each box.

glTF is in metres with y up, so a plan's (x, y, z) becomes (x, z, -y). Every box is the same unit
cube, moved and scaled, and no extension is needed to read it.
"""

import base64
import json
import struct
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from typing import Any

from cubeout.model.units import Units
from cubeout.reports.contents import Contents, Key, Section, in_order
from cubeout.reports.palette import channels

_FLOAT, _UNSIGNED_SHORT, _LINES = 5126, 5123, 1
_VERTEX_DATA, _INDEX_DATA = 34962, 34963
_POSITIONS, _NORMALS, _TRIANGLES, _EDGES = range(4)
_EDGE_COLOUR = "#1c2530"
#: Loads stand side by side, this share of a container's width apart.
_AISLE = 0.4


def _cube() -> Iterator[tuple[str, list[int]]]:
    """Yield the type and the values of each accessor of a cube from (0, 0, -1) to (1, 1, 0)."""
    positions: list[int] = []
    normals: list[int] = []
    for axis, side in product(range(3), (0, 1)):
        square = [(0, 0), (1, 0), (1, 1), (0, 1)]
        for u, v in square if side else reversed(square):  # Anticlockwise, seen from outside.
            x, y, z = ((side, u, v), (v, side, u), (u, v, side))[axis]
            positions += x, y, z - 1
            normals += (2 * side - 1 if each == axis else 0 for each in range(3))
    yield "VEC3", positions
    yield "VEC3", normals
    for corners in ((0, 1, 2, 0, 2, 3), (0, 1, 1, 2, 2, 3, 3, 0)):
        yield "SCALAR", [4 * face + corner for face in range(6) for corner in corners]


def _geometry() -> tuple[dict[str, Any], bytes]:
    accessors: list[dict[str, Any]] = []
    views: list[dict[str, int]] = []
    data = b""
    for kind, values in _cube():
        code, component, target, width = (
            ("f", _FLOAT, _VERTEX_DATA, 3)
            if kind == "VEC3"
            else ("H", _UNSIGNED_SHORT, _INDEX_DATA, 1)
        )
        packed = struct.pack(f"<{len(values)}{code}", *values)
        count = len(values) // width
        accessors.append(
            {"bufferView": len(views), "componentType": component, "count": count, "type": kind}
        )
        views.append(
            {"buffer": 0, "byteOffset": len(data), "byteLength": len(packed), "target": target}
        )
        data += packed
    accessors[_POSITIONS] |= {"min": [0, 0, -1], "max": [1, 1, 0]}
    buffers = [{"byteLength": len(data)}]
    return {"accessors": accessors, "bufferViews": views, "buffers": buffers}, data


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
        self._edges = {
            "attributes": {"POSITION": _POSITIONS},
            "indices": _EDGES,
            "mode": _LINES,
            "material": 0,
        }
        self._mesh_numbers: dict[tuple[str, str], int] = {}
        self.materials = [_material("edges", _EDGE_COLOUR)]
        self.meshes = [{"name": "container", "primitives": [self._edges]}]
        self.nodes: list[dict[str, Any]] = [{"name": contents.headline()}]
        aside = 0.0
        for stage in contents.stages:
            for number, section in in_order(stage):
                self.nodes[0].setdefault("children", []).append(self._load(number, section, aside))
                aside += (1 + _AISLE) * float(section.container.width)

    def _mesh(self, key: Key) -> int:
        number = self._mesh_numbers.setdefault((key.box.id, key.colour), len(self.meshes))
        if number == len(self.meshes):
            attributes = {"POSITION": _POSITIONS, "NORMAL": _NORMALS}
            faces = {"attributes": attributes, "indices": _TRIANGLES, "material": number}
            self.meshes.append({"name": key.box.id, "primitives": [faces, self._edges]})
            self.materials.append(_material(key.box.id, key.colour))
        return number

    def _vector(self, values: Sequence[Decimal | float], y_sign: int = 1) -> list[float]:
        x, y, z = (float(f"{float(value) * self._metres:.9g}") for value in values)
        return [x, z, y_sign * y or 0.0]

    def _load(self, number: int, section: Section, aside: float) -> int:
        first = len(self.nodes)
        name = section.container.id
        self.nodes.append({"name": name, "mesh": 0, "scale": self._vector(section.inside)})
        self.nodes += (
            {
                "name": one.box,
                "mesh": self._mesh(section.keys[one.box]),
                "translation": self._vector((one.x, one.y, one.z), -1),
                "scale": self._vector((one.dx, one.dy, one.dz)),
                "extras": {"order": order},
            }
            for order, one in enumerate(section.load.placements, 1)
        )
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
    geometry, data = _geometry()
    return {
        "asset": {"version": "2.0", "generator": "cubeout"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": scene.nodes,
        "meshes": scene.meshes,
        "materials": scene.materials,
        **geometry,
    }, data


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
