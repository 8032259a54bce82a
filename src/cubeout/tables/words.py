"""The words of cargo lists in English, German, French, Spanish and Chinese.

Phrases are separated by commas. Letter case, accents and punctuation do not count, and German
compounds (Bruttogewicht) are split where they are met.
"""

#: The tags that each phrase gives a header. A column's meaning follows from its tags.
TAGS = {
    "length": "length, lenght, len, l, länge, laenge, longueur, long, largo, longitud, 长, 长度, "
    "長",
    "width": "width, widht, breadth, w, b, breite, largeur, larg, ancho, anchura, 宽, 宽度, 寬",
    "height": "height, heigth, hight, ht, hgt, h, höhe, hoehe, hauteur, haut, alto, altura, 高, "
    "高度",
    "depth": "depth, d, tiefe, profondeur, prof, fondo, profundidad, 深, 深度",
    "size": "size, sizes, dimension, dimensions, dim, dims, meas, measurement, measurements, maß, "
    "maße, abmessung, abmessungen, größe, groesse, taille, medida, medidas, dimensiones, tamaño, "
    "尺寸, 规格, 尺码",
    "carton size": "箱规",
    "weight": "weight, weights, weigth, wieght, wt, wgt, mass, gewicht, gew, poids, pds, peso, "
    "重量, 重",
    "gross": "gross, brutto, brut, bruto",
    "net": "net, nett, netto, neto",
    "gross weight": "gw, g w, g/w, gwt, g wt, g weight, gr wt, gr weight, 毛重",
    "net weight": "nw, n w, n/w, nwt, n wt, n weight, 净重, 淨重",
    "total": "total, totals, ttl, tot, line, row, extended, sum, gesamt, summe, totale, ligne, "
    "línea, 总, 總, 合计",
    "count": "quantity, quantities, qty, q ty, qnty, count, no of, nr of, number of, num of, "
    "anzahl, anz, menge, quantité, qté, nb, nbre, cantidad, cant, 数量, 數量, 数",
    "count carton": "箱数, 箱數, 件数, nombre de colis, nombre de cartons, número de cajas, "
    "no de cajas, número de bultos, no de bultos, no cajas, no bultos",
    "carton": "carton, box, case, package, parcel, pack, packing, karton, packstück, paket, kiste, "
    "caja, bulto, caisse, 箱, 纸箱, 包装",
    "carton many": "cartons, ctns, ctn, boxes, cases, packages, pkgs, pkg, parcels, kartons, "
    "packstücke, pakete, kisten, kolli, colli, colis, caisses, cajas, bultos",
    "piece": "piece, pc, unit, each, ea, single, einzel, pièce, unité, unitaire, pieza, unidad, "
    "unitario, 单, 单个, 个, 件",
    "piece many": "pieces, pcs, units, items, stück, stueck, stk, stückzahl, unités, piezas, "
    "pzas, unidades, uds",
    "per": "per, pro, je, par, por, 每",
    "per carton": "单箱",
    "count per carton": "case pack, pack size, pack qty, vpe, pcb, colisage, 装箱数, 装箱量, "
    "装箱数量, 入数",
    "pallet": "pallet, palette, palet, 托盘",
    "pallet many": "pallets, plts, skids, paletten, palettes, palets",
    "outer": "outer, outside, external, exterior, master, außen, extérieur, extérieure, 外",
    "inner": "inner, inside, internal, interior, innen, intérieur, intérieure, 内",
    "product": "product, item, article, part, material, model, style, goods, cargo, artikel, art, "
    "produkt, ware, produit, artículo, producto, 产品, 商品, 物料, 货物",
    "container": "container, containers, vehicle, vehicles, truck, trucks, equipment, compartment, "
    "compartments, behälter, fahrzeug, conteneur, conteneurs, contenedor, contenedores, 集装箱",
    "id": "id, sku, identifier, 货号, 型号, 料号",
    "code": "code, ref, reference, referenz, código, cod, referencia, 编号, 编码",
    "serial": "no, nr, number, num, nummer, numéro, pos, position, 序号, 号",
    "name": "name, label, type, typ, bezeichnung, nom, nombre, désignation, libellé, 名称, 品名",
    "description": "description, desc, beschreibung, descripción, 描述",
    "limit": "max, maximum, min, minimum, limit, capacity, maximal, maximale, máximo, máxima, 最大",
    # A header with one of these is about something other than a box's own size or weight.
    "other": "volume, volumen, vol, cbm, cft, m3, cm3, ft3, m2, mm2, volumetric, volumétrique, "
    "volumétrico, dim weight, dimensional, chargeable, tare, tara, price, preis, prix, precio, "
    "door, layer, layers, stack, hs, 体积, 价",
    "": "of, the, x, de, du, des, del, en, s, approx, ca",
}

#: Units of length and weight. Tonnes and ounces are read, and converted at once.
UNITS = {
    "mm": "mm, millimetre, millimetres, millimeter, millimeters, milímetros, 毫米",
    "cm": "cm, cms, centimetre, centimetres, centimeter, centimeters, zentimeter, centímetros, "
    "厘米, 公分",
    "m": "m, mtr, metre, metres, meter, meters, metros, 米",
    "in": "in, ins, inch, inches, zoll, pouces, pulgadas, pulg, 英寸",
    "ft": "ft, foot, feet, pieds, pies, 英尺",
    "g": "g, gr, gram, grams, gramm, grammes, gramos, 克",
    "kg": "kg, kgs, kgm, kilo, kilos, kilogram, kilograms, kilogramm, kilogramos, 千克, 公斤",
    "lb": "lb, lbs, pound, pounds, libras, 磅",
    "oz": "oz, ounce, ounces",
    "t": "t, tonne, tonnes, tonnen, toneladas, 吨",
}
LENGTH_UNITS = frozenset({"mm", "cm", "m", "in", "ft"})

#: Columns that change what a plan must do are known by their whole header only.
NAMES = {
    "rotation": "orientation, rotations, ausrichtung, rotación, orientación, 摆放方向",
    "upright": "this side up, this way up, this end up, keep upright, upright only, up only, "
    "no tilt, do not tilt, aufrecht, stehend, oben, diese seite oben, nicht kippen, nicht kippbar, "
    "debout, ne pas renverser, ce côté vers le haut, este lado arriba, este lado hacia arriba, "
    "no volcar, 此面向上, 此面朝上, 向上, 不可倒置",
    "tiltable": "can tilt, tilt, tippable, can tip, kippbar, basculable, volcable, 可倒置, 可侧放",
    "rotatable": "can rotate, rotate, allow rotation, rotation allowed, turnable, drehbar, "
    "pivotable, girable, 可旋转",
    "stackable": "can stack, stacking, stacking allowed, stapelbar, gerbable, empilable, "
    "apilable, remontable, 可堆叠, 可堆码, 可叠放, 是否可堆叠",
    "unstackable": "non stackable, not stackable, do not stack, no stack, no stacking, "
    "nothing on top, nicht stapelbar, nicht stapeln, non gerbable, non empilable, no apilable, "
    "no apilar, 不可堆叠, 禁止堆码",
    "max_load": "maximum load, max load on top, max top load, top load, max weight on top, "
    "max stack weight, max stacking weight, load bearing, auflast, max auflast, stapellast, "
    "charge max, charge maximale, carga máxima, 承重, 最大承重",
    "stop": "stop no, delivery stop, drop, drop no, stopp, abladestelle, arrêt, parada, 卸货顺序",
    "priority": "prio, priorität, priorité, prioridad, 优先级",
    "value": "unit value, value per box, value per carton, wert, valeur, valor, 价值",
    "group": "load group, keep together, ladegruppe, groupe de chargement, grupo de carga, 装载组",
    "padding": "wrapping, polsterung, rembourrage, acolchado, 衬垫",
    "max_weight": "maximum weight, payload, max payload, max load, maximum load, weight limit, "
    "weight capacity, load capacity, nutzlast, zuladung, max gewicht, charge utile, poids max, "
    "carga útil, carga máxima, peso máximo, 载重, 最大载重, 限重",
    "cost": "price, rate, freight, kosten, preis, coût, prix, coste, costo, precio, 费用, 运费, "
    "成本",
    "door_width": "türbreite, largeur de porte, ancho de puerta, 门宽",
    "door_height": "türhöhe, hauteur de porte, alto de puerta, 门高",
    "quantity": "amount, available",
    "unit": "units, uom, unit of measure, einheit, unité, unidad, 单位",
    "length_unit": "size unit, dimension unit, dimensions unit, dim unit, dim uom, dimension uom, "
    "length uom, maßeinheit, längeneinheit, unité de longueur, unidad de medida, 尺寸单位, "
    "长度单位",
    "weight_unit": "weight uom, wt unit, wt uom, gewichtseinheit, unité de poids, unidad de peso, "
    "重量单位",
}

#: What may follow a header without changing its meaning.
ASIDES = "y n, yes no, j n, ja nein, o n, oui non, s n, sí no, 是 否, usd, eur, gbp, cny, rmb"
TICKS = "x, ✓, ✔, ☑, √"
YES = f"yes, y, true, 1, ja, j, wahr, oui, o, vrai, sí, s, verdadero, 是, 可, 可以, {TICKS}"
NO = "no, n, false, 0, nein, falsch, non, faux, falso, 否, 不, 不可, 不可以"
#: In an optional column these mean that the cell is empty.
BLANKS = "-, --, –, —, /, n/a, na, none"
ENDLESS = "as many as fit, unlimited, max, fill, ∞, unbegrenzt, illimité, ilimitado, 不限"
TOTALS = (
    "total, totals, grand total, subtotal, sub total, sum, ttl, summe, gesamt, gesamtsumme, "
    "zwischensumme, insgesamt, gesamtergebnis, totaux, sous total, total général, somme, totales, "
    "suma, 合计, 总计, 小计, 共计, 合計, 總計"
)


def phrases(listed: str) -> list[str]:
    """Return the phrases in one of the lists here."""
    return listed.split(", ")
