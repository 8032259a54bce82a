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


def test_cylinders_obstacles_and_contours_have_their_true_shapes(saved):
    document, data = read_gltf(saved(plans.shaped_plan(), ".gltf"))

    def volume_and_corners(name):
        node = next(node for node in document["nodes"] if node["name"] == name)
        first = document["meshes"][node["mesh"]]["primitives"][0]
        corners = values(document, data, first["attributes"]["POSITION"]) * node["scale"] * 1000
        faces = corners[values(document, data, first["indices"])].reshape(-1, 3, 3)
        return np.linalg.det(faces).sum() / 6, corners

    volumes = [volume_and_corners(name)[0] for name in ("drum", "roll", "obstacle")]
    assert np.allclose(volumes, [np.pi * 50**2 * 90, np.pi * 20**2 * 120, 160_000], rtol=0.01)
    roll = volume_and_corners("roll")[1]
    assert np.allclose(np.hypot(roll[:, 0] - 20, roll[:, 1] - 20), 20)
    assert [400, 150, -200] in volume_and_corners("van")[1].round().tolist()
