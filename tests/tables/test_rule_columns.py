"""Columns of stacking rules, tags and meta, and those that a plugin's rule declares."""

import types
from decimal import Decimal

import attrs
import pytest

import cubeout
from cubeout import Box, Constraint, Container, Field, Problem, Registry, Units, hookimpl


def listed(header, *cells):
    rows = [f"B{index};60;40;30;8;12;{cell}" for index, cell in enumerate(cells)]
    return "\n".join([f"SKU;Length (cm);Width (cm);Height (cm);Weight (kg);Qty;{header}", *rows])


#: In English, German, French, Spanish, Italian, Dutch, Portuguese, Polish, Turkish and Chinese.
HEADERS = {
    "floor_only": "On floor|Nur Boden|Au sol uniquement|Solo suelo|Solo a terra|Alleen op de vloer"
    "|Somente no piso|Tylko na podłodze|Sadece zemin|仅底层",
    "max_layers": "Stack limit|Stapelfaktor|Niveaux max|Max capas|Max strati|Max lagen"
    "|Máx. camadas|Maks. warstw|Maks kat|堆码层数",
    "stack_class": "Stacking group|Stapelklasse|Classe de gerbage|Grupo de apilado"
    "|Classe di impilamento|Stapelgroep|Classe de empilhamento|Klasa piętrowania|İstif sınıfı"
    "|堆叠类别",
    "containers": "Allowed containers|Erlaubte Container|Conteneurs autorisés"
    "|Contenedores permitidos|Container ammessi|Toegestane containers|Contêineres permitidos"
    "|Dozwolone kontenery|İzin verilen konteynerler|指定柜型",
    "tags": "Tags|Schlagworte|Étiquettes|Etiquetas|Etichette|Trefwoorden|Marcadores|Tagi"
    "|Etiketler|标签",
    "max_pressure": "Max load|Flächenlast|Pression max|Presión máxima|Pressione massima"
    "|Stapeldruk|Pressão máxima|Nacisk powierzchniowy|Maks basınç|最大压强",
}
CELLS = {
    "floor_only": ("yes", True, False),
    "max_layers": ("3", 3, None),
    "stack_class": ("crate", "crate", None),
    "containers": ("40HC", ("40hc",), None),
    "tags": ("food, dry", ("food", "dry"), ()),
    "max_pressure": ("500", Decimal("0.0005"), None),
}


@pytest.mark.parametrize("key", HEADERS)
def test_each_rule_has_its_column_in_every_language(read, key):
    cell, *expected = CELLS[key]
    for header in HEADERS[key].split("|"):
        unit = " (kg/m²)" * (key == "max_pressure")
        assert [getattr(x, key) for x in read(listed(header + unit, cell, ""))] == expected, header


@pytest.mark.parametrize(
    ("header", "cell", "kilos_a_square_metre"),
    [
        ("Max pressure", "500 kg/m2", 500),
        ("Load bearing (kg/cm²)", "0.05", 500),
        ("Top load (kPa)", "9.80665", 1000),
        ("Max top pressure (psi)", "1", 703.0696),
        ("max_pressure", "0.05", 500),
        ("Remarks", "max 200 kg/m2 on top", 200),
    ],
)
def test_a_pressure_is_converted(read, header, cell, kilos_a_square_metre):
    (box,) = read(listed(header, cell), decimal="point")
    assert float(box.max_pressure) * 10**6 == pytest.approx(kilos_a_square_metre)


def test_a_pressure_needs_a_unit(refusal):
    assert "Stacking pressure (kg/m²)" in refusal(listed("Stacking pressure", 500))


@pytest.mark.parametrize("remark", ["max 3 high", "Do not stack more than three high"])
def test_a_remark_limits_the_layers(read, remark):
    assert read(listed("Notes", remark))[0].max_layers == 3


def test_no_layers_could_mean_two_things(read, refusal):
    assert '--word "0=1"' in refusal(listed("Max layers", 0, 10))
    assert [x.max_layers for x in read(listed("Max layers", 0, 10), word=["0="])] == [None, 10]


def test_a_container_that_is_not_given_is_named_with_its_row(read, refusal):
    text = listed("Containers", "any", "40hv")
    assert 'row 3, column "Containers": "40hv"' in refusal(text)
    assert 'Did you mean "40hc"?' in refusal(text)
    assert [box.containers for box in read(text, column=["containers="])] == [None, None]


def test_meta_stays_text_and_is_nothing_else(read):
    (box,) = read(listed("meta.po;meta.Weight;Lot", "007;2;no stack"), column=["meta.lot=Lot"])
    assert box.meta == {"po": "007", "Weight": "2", "lot": "no stack"}
    assert (box.weight, box.max_load) == (8, None)


@attrs.frozen
class Chilled(Constraint):
    name = "chilled"
    box_fields = (Field("cold", "flag", headers=("keep cool",)), Field("air_gap", "length"))
    container_fields = (Field("ice", "weight"), Field("degrees", "number"))

    def check(self, load, problem):
        return []


def test_a_plugin_s_fields_are_columns_in_the_problem_s_units(save):
    plugin = types.ModuleType("chilled")
    plugin.cubeout_constraints = hookimpl(lambda: [Chilled])
    fleet = "Name,Length (m),Width (m),Height (m),Ice (g),Degrees,meta.plate\nvan,3,2,2,500,4,07"
    problem = cubeout.load(
        save(listed("Keep cool;Air gap (mm)", "yes;25", ";")),
        containers=[save(fleet, "fleet.csv")],
        units=Units("cm", "lb"),
        registry=Registry([plugin]),
    )
    assert [box.attributes for box in problem.boxes] == [{"cold": True, "air_gap": 2.5}, {}]
    (van,) = problem.containers
    assert float(van.get("ice")) == pytest.approx(1.10231, abs=1e-4)
    assert (van.length, van.get("degrees"), van.meta) == (300, 4, {"plate": "07"})


@pytest.mark.parametrize("units", [Units(), Units("in", "lb")])
def test_a_frame_of_rules_reads_back(read, save, units):
    pytest.importorskip("pandas")
    fleet = [Container("van, cool", 90, 90, 90, meta={"plate": "07"}), Container("all", 9, 9, 9)]
    boxes = [
        Box("a", 3, 4, 5, 1, floor_only=True, containers=["van, cool"], tags=["x y", 'z"']),
        Box("b", 3, 4, 5, 2, max_layers=3, stack_class="1", max_pressure=0.05, meta={"po": "07"}),
        Box("c", 3, 4, 5, 2, containers=["all"], max_pressure={"height": 0.5, "width": 0}),
    ]
    problem = Problem(fleet, boxes, units)
    frame = cubeout.to_frame(problem)
    assert cubeout.from_frame(frame, cubeout.to_frame(problem, "containers")) == problem
    assert read(frame.to_csv(index=False), containers=fleet, units=units) == boxes


def test_a_frame_of_placements_has_each_box_s_meta():
    pytest.importorskip("pandas")
    problem = Problem([Container("c", 9, 9, 9)], [Box("a", 3, 3, 3, 1, 2, meta={"po": "=07"})])
    frame = cubeout.to_frame(cubeout.pack(problem))
    assert list(frame["meta.po"]) == ["=07", "=07"]
    assert cubeout.validate(cubeout.from_frame(frame, problem=problem)) == []


def test_a_list_that_names_containers_can_be_read_alone(cli, save, tmp_path):
    saved = tmp_path / "problem.json"
    result = cli("read", save(listed("Allowed containers", "reefer", "")), "-o", saved)
    assert "1 type for some containers only" in result.stdout
    problem = cubeout.load(saved, containers=["40hc,id=reefer"])
    assert [box.containers for box in problem.boxes] == [("reefer",), None]


def test_the_cargo_in_a_plan_s_workbook_reads_back(read, tmp_path):
    boxes = [Box("tin", 300, 200, 100, 2, 5), Box("jar", 200, 200, 100, 1, 3)]
    cubeout.dump(
        cubeout.pack(Problem([Container("van", 900, 900, 900)], boxes)), tmp_path / "p.xlsx"
    )
    assert set(read((tmp_path / "p.xlsx").read_bytes(), "p.xlsx")) == set(boxes)
