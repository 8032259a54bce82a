"""Headers, and which column is taken for what."""

from decimal import Decimal

import pytest

from cubeout import Box

KETTLE = Box("KT-100", 600, 400, 300, 12.5, 40)
SIZED = "SKU,L (cm),W (cm),H (cm)"


@pytest.mark.parametrize(
    "header",
    [
        "Item code,Length in cm,Width in cm,Height in cm,Gross weight in kg,No. of cartons",
        "sku,lengthCm,widthCm,heightCm,weightKg,qty",
        "PRODUCT_ID,LENGTH_CM,WIDTH_CM,HEIGHT_CM,WEIGHT_KG,QUANTITY",
        "Ref,L/cm,W/cm,H/cm,G.W. (KGS),Q'ty",
        "Name,L,W,H (cm),kg,# of boxes",
        "Model No.,Lenght (cm),Width (cm),Heigth (cm),Unit weight (kg),Pieces",
        "Art.-Nr.,Länge [cm],Breite [cm],Höhe [cm],Bruttogewicht [kg],Stück",
        "Artikelnummer,Kartonlänge cm,Kartonbreite cm,Kartonhöhe cm,kg/Karton,Anzahl Kartons",
        "Bezeichnung,T (cm),B (cm),H (cm),Gewicht pro Karton (kg),Menge",
        "Désignation,L (cm),l (cm),H (cm),Poids brut (kg),Nombre de colis",
        "Réf.,Longueur en cm,Largeur en cm,Hauteur en cm,Poids unitaire (kg),Nombre",
        "Nombre,Largo (cm),Ancho (cm),Alto (cm),Peso por caja (kg),Nº de cajas",
        "Código,Longitud (cm),Anchura (cm),Altura (cm),Peso bruto (kg),Unidades",
        "品名,长度\uff08厘米\uff09,宽度\uff08厘米\uff09,高度\uff08厘米\uff09,单箱毛重(公斤),件数",
        "货号 Item No.,长 Length(cm),宽 Width(cm),高 Height(cm),毛重 G.W.(kg),箱数/CTNS",
        'SKU,"Length\n(cm)","Width\n(cm)","Height\n(cm)","Shipping weight\n(kg)",Qty ordered',
    ],
)
def test_usual_headers_are_known_in_five_languages(read, header):
    assert read(f"{header}\nKT-100,60,40,30,12.5,40\n") == [KETTLE]


@pytest.mark.parametrize(
    "header",
    [
        "SKU,Size (cm),,,Weight (kg),Qty\n,L,W,H,,",
        ",Dimensions,,,Weight,\nSKU,Length,Width,Height,Gross,Qty\n,cm,cm,cm,kg,-",
        "SKU,Length,Width,Height,Weight,Qty\n,[cm],[cm],[cm],[kg],pcs",
        "Details,Values,,,,\nSKU,Length (cm),Width (cm),Height (cm),Weight (kg),Qty",
        "货号,长,宽,高,毛重,箱数\nItem,L (cm),W (cm),H (cm),G.W. (kg),CTNS",
        "SKU,Carton size (cm),,,Weight (kg),Qty",
        'Packing list\n"All sizes in cm, weights in kg"\n\nSKU,L,W,H,Weight,Qty',
        "Shipper:,Acme\nGross weight:,500 kg\nSKU,L (cm),W (cm),H (cm),Weight (kg),Qty",
    ],
)
def test_a_header_may_take_several_rows_under_a_title(read, header):
    assert read(f"{header}\nKT-100,60,40,30,12.5,40\n") == [KETTLE]


def test_the_carton_wins_over_the_product_in_it(read):
    text = (
        ",Product (cm),,,Master carton (cm),,,,\nSKU,L,W,H,L,W,H,kg,Cartons\n"
        "KT-100,20,19,28,60,40,30,12.5,40"
    )
    assert read(text) == [KETTLE]


def test_a_clothing_size_is_not_the_size_of_the_box(read):
    assert read(f"{SIZED},Size\nA,6,4,3,XL") == [Box("A", 60, 40, 30)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Net weight (kg),Gross weight (kg),Cartons", "11,12.5,40"),
        ("Total weight (kg),Cartons", "500,40"),
        ("Gesamtgewicht (t),Anzahl", "0.5,40"),
        ("N.W./CTN (kg),Total G.W. (kg),CTNS", "11,500,40"),
        ("Total weight (kg),Weight (kg),Qty", "500,12.5,40"),
        ("Volumetric weight (kg),Weight (kg),Qty", "14.4,12.5,40"),
        ("G.W. (kg),Qty,Cartons,Cartons per pallet", "12.5,240,40,16"),
        ("Weight (kg),PCS/CTN,Total PCS", "12.5,6,240"),
        ("Weight (kg),Qty/CTN,Qty,Total PCS", "12.5,6,40,240"),
        ("Weight per piece (kg),Units per carton,Cartons", "2.5,5,40"),
        ("N/W (kg),G/W (kg),Pcs,Amount (USD)", "11,12.5,40,800"),
        ("Weight per pallet (kg),Pallets", "12.5,40"),
        ("Pallet gross weight (kg),Weight (kg),Cartons,Pallets", "270,12.5,40,2"),
        ("Weight (kg),Carton No.,Qty", "12.5,1-40,40"),
    ],
)
def test_weight_and_quantity_are_a_cartons_whatever_the_list_gives(read, header, cells):
    assert read(f"{SIZED},{header}\nKT-100,60,40,30,{cells}") == [KETTLE]


def test_a_net_weight_is_used_only_with_a_note(read, notes):
    assert read(f"{SIZED},N.W. (kg)\nA,6,4,3,2")[0].weight == 2
    assert "net, so without the packaging" in notes[1]


def test_a_quantity_beside_pieces_a_carton_could_be_either(read, refusal):
    text = f"{SIZED},PCS/CTN,Qty\nA,6,4,3,6,240"
    assert '"Qty" could count cartons or the pieces' in refusal(text)
    assert read(text, column={"quantity": "Qty"})[0].quantity == 240
    assert read(text, column={"pieces": "Qty"})[0].quantity == 40


def test_a_total_of_pieces_does_not_make_a_plain_quantity_cartons(read):
    assert read(f"{SIZED},PCS/CTN,Qty,Total PCS\nA,6,4,3,6,240,240")[0].quantity == 40


def test_pieces_that_leave_a_part_carton_are_refused(refusal):
    assert "row 2: 250 pieces at 6 a carton" in refusal(f"{SIZED},PCS/CTN,PCS\nA,6,4,3,6,250")


def test_a_weight_that_the_total_row_simply_adds_up_could_be_a_rows(read, refusal):
    text = f"{SIZED},Weight (kg),Qty\nA,6,4,3,500,40\nB,6,4,3,20,2\nTotal,,,,520,42"
    assert '--column "total_weight=Weight (kg)"' in refusal(text)
    assert read(text, column="total_weight=Weight (kg)")[0].weight == Decimal("12.5")
    assert read(text, column="weight=Weight")[0].weight == 500


def test_a_column_of_total_weights_bears_out_or_denies_the_weights(read, refusal):
    header = f"{SIZED},Weight (kg),Cartons,Total weight (kg)"
    assert read(f"{header}\nKT-100,60,40,30,12.5,40,500\nTotal,,,,12.5,40,500") == [KETTLE]
    assert 'it is not "Total weight (kg)"' in refusal(f"{header}\nKT-100,60,40,30,2,40,500")


def test_a_weight_too_high_for_one_box_is_noted(read, notes):
    read(f"{SIZED},G.W. (kg),CTNS\nA,60,40,30,12.5,40")
    assert "concrete" not in notes[-1]
    read(f"{SIZED},G.W. (kg),CTNS\nA,60,40,30,500,40")
    assert notes[-1].endswith('pass --column "total_weight=G.W. (kg)"')


def test_a_unit_weight_beside_cartons_and_pieces_could_be_either(refusal):
    text = f"{SIZED},Unit weight (kg),Cartons,Total pcs\nA,6,4,3,2,40,240"
    assert "could weigh a carton or a piece" in refusal(text)


def test_two_columns_of_units_are_told_apart_by_their_cells(read):
    assert read("Item,L,W,H,UOM,Weight,UOM,Qty\nKT-100,60,40,30,cm,12500,g,40") == [KETTLE]


def test_a_limit_with_no_unit_has_that_of_the_weights(read):
    assert read(f"{SIZED},weight_g,max_load\nA,6,4,3,500,9000")[0].max_load == 9


def test_a_depth_beside_a_height_is_the_other_level_side(read):
    assert read("id,Width cm,Height cm,Depth cm\nA,4,3,6") == [Box("A", 60, 40, 30)]
    assert read("id,Maße BxHxT (cm)\nA,4x3x6") == [Box("A", 60, 40, 30)]


def test_a_depth_with_no_height_is_refused_with_the_flag_that_settles_it(read, refusal):
    text = "id,Length cm,Width cm,Depth cm\nA,6,4,3"
    assert refusal(text).endswith('If it is the height, pass --column "height=Depth cm"')
    assert read(text, column=["height=Depth cm"]) == [Box("A", 60, 40, 30)]


def test_a_depth_is_not_guessed_for_a_box_that_may_not_turn(refusal):
    text = "id,Width cm,Height cm,Depth cm,Rotation\nA,4,3,6,fixed"
    assert "its depth could be its length or its width" in refusal(text)


def test_two_equal_columns_are_refused_and_one_is_chosen_by_its_letter(read, refusal):
    text = f"{SIZED},Qty,Qty\nA,6,4,3,1,2"
    assert "could each be the quantity" in refusal(text)
    assert read(text, column={"quantity": "F"})[0].quantity == 2


def test_one_size_in_two_units_is_not_ambiguous(read):
    assert read(f"{SIZED},L (in),W (in),H (in)\nA,6,4,3,2.4,1.6,1.2") == [Box("A", 60, 40, 30)]


def test_headers_in_another_language_are_named_with_the_flag(read, refusal):
    text = "Nimi,Pituus (cm),Leveys (cm),Korkeus (cm)\nA,6,4,3"
    assert "--column NAME=HEADER" in refusal(text)
    column = {"id": "Nimi", "length": "Pituus", "width": "Leveys", "height": "Korkeus"}
    assert read(text, column=column) == [Box("A", 60, 40, 30)]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (
            "id,length_cm,width_cm,korkeus\nA,1,2,3",
            {},
            'no column holds the height (not recognised: "k',
        ),
        (f"{SIZED},Quantiy\nA,6,4,3,9", {}, '"Quantiy" looks like a misspelt quantity'),
        (f"{SIZED},Carton\nA,6,4,3,9", {}, '"Carton" could number the cartons or count them'),
        (f"{SIZED}\nA,6,4,3", {"column": "hieght=H"}, 'Did you mean "height"?'),
        (f"{SIZED}\nA,6,4,3", {"column": "quantity=Nope"}, 'no one column is headed "Nope"'),
        (f"{SIZED}\nA,6,4,3", {"column": "height"}, "must be NAME=HEADER"),
    ],
)
def test_a_column_that_cannot_be_found_is_named(refusal, text, options, expected):
    assert expected in refusal(text, **options)


def test_columns_reach_every_field_of_a_box(read):
    text = (
        f"{SIZED},Qty,Rotation,Max load (kg),Stop,Priority,Value,Group,Padding (mm)\n"
        'A,6,4,3,2,"Height, width",30,2,-1,"$1,200.50",set,5\nB,6,4,3,as many as fit,,-,,,,,'
    )
    extras = {"max_load": 30, "stop": 2, "priority": -1, "value": 1200.5, "group": "set"}
    assert read(text) == [
        Box("A", 60, 40, 30, 0, 2, ["height", "width"], padding=5, **extras),
        Box("B", 60, 40, 30, 0, None),
    ]


@pytest.mark.parametrize(
    ("header", "cell", "field", "expected"),
    [
        ("This side up (Y/N)", "Y", "rotation", "upright"),
        ("Keep upright?", "FALSE", "rotation", "any"),
        ("Kippbar", "nein", "rotation", "upright"),
        ("Rotatable", "no", "rotation", "fixed"),
        ("Gerbable", "Non", "max_load", 0),
        ("Apilable", "Sí", "max_load", None),
        ("Stacking", "Non-stackable", "max_load", 0),
        ("Do not stack", "x", "max_load", 0),
        ("可堆叠", "否", "max_load", 0),
    ],
)
def test_yes_or_no_columns_set_the_rules(read, header, cell, field, expected):
    assert getattr(read(f"{SIZED},{header}\nA,6,4,3,{cell}")[0], field) == expected


def test_an_empty_cell_among_ticks_is_no(read):
    assert [box.max_load for box in read(f"{SIZED},Stackable\nA,6,4,3,x\nB,6,4,3,")] == [None, 0]


def test_a_column_that_cannot_be_read_can_be_left_out(read, refusal):
    text = f"{SIZED},Stackable\nA,6,4,3,maybe"
    assert refusal(text) == (
        'cargo.csv, row 2, column "Stackable": "maybe" is neither yes nor no. '
        "To leave the column out, pass --column stackable="
    )
    assert read(text, column="stackable=") == [Box("A", 60, 40, 30)]
