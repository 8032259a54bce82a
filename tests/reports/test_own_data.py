"""The rules' labels, and the user's tags and meta, in load lists and data frames."""

import csv
import io
import pickle

import attrs
import pytest
from python_calamine import CalamineWorkbook
from tests.reports import labelled

import cubeout


def rows(plan, path, sheet=None):
    cubeout.dump(plan, path, registry=labelled.REGISTRY)
    if sheet is None:
        return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"), newline="")))
    header, *body = CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python()
    return [dict(zip(header, row, strict=True)) for row in body]


@pytest.mark.parametrize("sheet", [None, "Load list", "Steps", "Cargo"])
def test_lists_have_the_label_of_every_rule(tmp_path, sheet):
    found = rows(labelled.plan(), tmp_path / ("a.xlsx" if sheet else "a.csv"), sheet)
    assert {row["box"]: set(row["handling"].split("; ")) for row in found} == labelled.LABELS


def test_a_built_pallet_has_the_labels_that_hold_for_all_of_it(tmp_path):
    found = rows(labelled.plan(on_pallets=True), tmp_path / "a.csv")
    assert {row["box"]: row["handling"] for row in found if row["load"] == "Container 1"} == {
        "eur #1": "bears no more than its boxes do; floor only; only in van; stop 2",
        "eur #2": "bears no more than its boxes do; stacks only with crate",
    }


def test_a_csv_has_tags_and_meta_and_no_formula(tmp_path):
    pump, eggs = rows(labelled.plan(), tmp_path / "a.csv")
    assert list(pump.items())[-8:] == [
        ("tags", 'metal, "a,b"'),
        ("meta.po", "004471"),
        ("meta.note", "'=1+1 <b>x</b>"),
        ("meta.serial", "12345678901234567890"),
        ("meta.lots", ""),
        ("meta.offset", ""),
        ("container.meta.plate", "AB-12 <i>"),
        ("problem.meta.order", "</small><script>alert(1)</script>"),
    ]
    assert (eggs["meta.lots"], eggs["meta.offset"]) == ('[1, {"é": true}]', "-5")


def test_a_workbook_keeps_text_as_text_and_loses_no_digit(tmp_path):
    path, plan = tmp_path / "a.xlsx", labelled.plan()
    for sheet in "Load list", "Cargo":
        eggs, pump = sorted(rows(plan, path, sheet), key=lambda row: row["box"])
        assert (pump["meta.po"], pump["meta.note"]) == ("004471", "=1+1 <b>x</b>")
        assert (pump["meta.serial"], eggs["meta.offset"]) == ("12345678901234567890", -5)
    assert rows(plan, path, "Summary")[0]["container.meta.plate"] == "AB-12 <i>"
    assert rows(plan, path, "Left out")[0]["meta.po"] == "004471"


def test_hundreds_of_keys_share_one_column(tmp_path):
    plan = labelled.plan()
    meta = {f"k{n}": n for n in range(300)}
    plan = attrs.evolve(plan, problem=attrs.evolve(plan.problem, meta=meta))
    assert rows(plan, tmp_path / "a.csv")[0]["problem.meta"].startswith('{"k0": 0, "k1": 1')


@pytest.mark.parametrize("on_pallets", [False, True])
def test_a_saved_plan_keeps_them(tmp_path, on_pallets):
    plan = labelled.plan(on_pallets)
    cubeout.dump(plan, tmp_path / "a.json")
    assert cubeout.load(tmp_path / "a.json", registry=labelled.REGISTRY) == plan


def test_a_frame_has_them_untouched():
    pytest.importorskip("pandas")
    plan = labelled.plan()
    frame = cubeout.to_frame(plan)
    assert frame["meta.serial"].tolist() == [12345678901234567890, None]
    assert frame["meta.lots"].tolist() == [None, [1, {"é": True}]]
    assert frame.loc[0, ["tags", "meta.po", "container.meta.plate"]].tolist() == [
        'metal, "a,b"',
        "004471",
        "AB-12 <i>",
    ]
    assert set(frame["problem.meta.order"]) == {plan.problem.meta["order"]}
    assert cubeout.to_frame(plan, "unpacked")["meta.po"].tolist() == ["004471"]
    assert cubeout.from_frame(frame, problem=plan.problem).loads == plan.loads


def test_frames_of_two_stages_have_them():
    pytest.importorskip("pandas")
    plan = labelled.plan(on_pallets=True)
    assert cubeout.to_frame(plan)["container.meta.plate"].tolist() == ["AB-12 <i>"] * 2
    first = cubeout.to_frame(plan.stages[0])
    assert (first["meta.po"][0], first["problem.meta.order"][0]) == (
        "004471",
        plan.problem.meta["order"],
    )


def test_a_format_still_pickles():
    page = pickle.loads(pickle.dumps(cubeout.Registry(installed=False).formats["html"]))
    assert "floor only" in page.write(labelled.plan())
