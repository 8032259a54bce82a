"""glTF scenes, read back by the rules of the specification."""

import base64
import json
import struct

import numpy as np
from tests.reports import plans


def read_gltf(path):
    document = json.loads(path.read_bytes())
    return document, base64.b64decode(document["buffers"][0].pop("uri").partition(",")[2])


def values(document, data, number):
    accessor = document["accessors"][number]
    kind = {5126: "<f4", 5123: "<u2"}[accessor["componentType"]]
    width = {"VEC3": 3, "SCALAR": 1}[accessor["type"]]
    start = document["bufferViews"][accessor["bufferView"]]["byteOffset"]
    return np.frombuffer(data, kind, accessor["count"] * width, start).reshape(-1, width).squeeze()


def test_boxes_stand_where_the_plan_has_them_in_metres_with_y_up(saved):
    document, data = read_gltf(saved(plans.van_plan(2), ".gltf"))
    nodes = document["nodes"]
    first, second = (nodes[number] for number in nodes[0]["children"])
    assert (first["name"], len(first["children"])) == ("Container 1", 1 + 32)
    assert second["translation"][2] < -1.7
    mirror = nodes[first["children"][-1]]
    faces = document["meshes"][mirror["mesh"]]["primitives"][0]
    corners = values(document, data, faces["attributes"]["POSITION"])
    corners = corners * mirror["scale"] + mirror["translation"]
    assert mirror["name"] == "mirror"
    assert np.allclose([corners.min(0), corners.max(0)], [[0.8, 0.8, -1.4], [1.8, 0.9, -0.7]])


def test_a_box_faces_outwards(saved):
    document, data = read_gltf(saved(plans.van_plan(), ".gltf"))
    faces = document["meshes"][1]["primitives"][0]
    triangles = values(document, data, faces["indices"]).reshape(-1, 3)
    corners, normals = (values(document, data, n) for n in faces["attributes"].values())
    a, b, c = corners[triangles].transpose(1, 0, 2)
    assert np.array_equal(np.cross(b - a, c - a), normals[triangles[:, 0]])
    assert (((a - corners.mean(0)) * normals[triangles[:, 0]]).sum(1) == 0.5).all()


def test_a_glb_holds_the_same_scene_in_aligned_chunks(saved):
    binary = saved(plans.odd_plan(), ".glb").read_bytes()
    assert struct.unpack_from("<4sII", binary) == (b"glTF", 2, len(binary))
    length, kind = struct.unpack_from("<I4s", binary, 12)
    assert (length % 4, kind, binary[24 + length : 28 + length]) == (0, b"JSON", b"BIN\0")
    scene = json.loads(binary[20 : 20 + length]), binary[28 + length :]
    assert scene == read_gltf(saved(plans.odd_plan(), ".gltf"))
