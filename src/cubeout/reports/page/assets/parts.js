// The text of the page. Users' text enters only as text nodes, so it is never read as markup.

const byId = (id) => document.getElementById(id);
const count = (value) => value.toLocaleString("en");
const counted = (value, one, many = `${one}s`) => `${count(value)} ${value === 1 ? one : many}`;

/** Makes an element from "tag" or "tag.class.class", with the children that are not blank. */
function element(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...children.filter(Boolean));
  return node;
}

/** Makes an element with more children than a call may have arguments. */
function listOf(spec, children) {
  const node = element(spec);
  for (const child of children) node.append(child);
  return node;
}

function table(headings, rows) {
  const row = (tag, cells) => element("tr", ...cells.map((cell) => element(tag, cell)));
  const body = listOf("tbody", rows.map((cells) => row("td", cells)));
  return element("div.rows", element("table", element("thead", row("th", headings)), body));
}

/** The line with the user's own data of a type or a load, if it has any. */
const ownLine = ({ own }) => (own ? [element("small.own", element("bdi", own))] : []);

/** A type's mark and name, with a count before it and lines below it. */
function entry(key, number, ...lines) {
  const mark = element("span.mark", key.mark);
  mark.style.background = key.colour;
  const name = element("b", number && `${count(number)} × `, element("bdi", key.name));
  const details = lines.filter(Boolean).map((line) => element("small", line));
  for (const label of key.care) details.at(-1).append(" · ", element("span.care", label));
  return element("span.entry", mark, element("span", name, ...details));
}

/** A type's entry in a legend, with the user's own data. */
function typeEntry(key) {
  const node = entry(key, key.count, key.facts);
  node.lastChild.append(...ownLine(key));
  return node;
}

/** Where a block or a box begins, in a loader's words. Left is as seen from the door. */
function whereabouts(load, { corner }) {
  const [back, side] = load.hasDoor ? ["closed end", "left wall"] : ["back", "left"];
  const [x, y, z] = corner.map((at) => at && `${length(at)} ${plan.unit}`);
  return [
    x ? `${x} from the ${back}` : `At the ${back}`,
    y ? `${y} from the ${side}` : `at the ${side}`,
    z ? `${z} up` : load.hasDoor ? "on the floor" : "on the base",
  ].join(", ");
}

function blockEntry(load, block) {
  const { kind, counts } = block;
  const up = kind.sink && counts[2] > 1 ? "nested" : "high";
  const grid = block.count > 1 && `${counts[0]} deep × ${counts[1]} across × ${counts[2]} ${up}`;
  const each = [kind.cell.map(length).join("\u00a0×\u00a0"), plan.unit].join("\u00a0");
  const spacing = ["along", "across"].map(
    (way, n) => block.gaps[n] && `One every ${length(kind.cell[n] + block.gaps[n])} ${plan.unit} ${way}`,
  );
  const lines = [grid, ...spacing, whereabouts(load, block), `${each}, ${kind.lie}`];
  return entry(kind.key, block.count, ...lines);
}

function boxEntry(load, box) {
  const { key, lie } = box.kind;
  const order = `Number ${count(box.index + 1)}, in step ${count(load.stepOf(box.index).number)}`;
  const node = entry(key, 0, order, whereabouts(load, box), `${key.facts} · ${lie}`);
  node.lastChild.append(...ownLine(key));
  return node;
}

function figure([name, text, share]) {
  const row = element("div", element("dt", name), element("dd", text));
  if (share !== null) {
    const filled = element("span");
    filled.style.width = `${100 * Math.max(0, share)}%`;
    row.append(element("dd.bar", filled));
  }
  return row;
}

/** The weight along the length as bars, with each quarter's share below them. */
function weightAlong({ bars, quarters }) {
  const columns = bars.map((share) => {
    const column = element("span");
    column.style.height = `${100 * share}%`;
    return column;
  });
  return element(
    "div",
    element("dt", "Weight from the closed end to the door"),
    element("dd.along", ...columns),
    element("dd.quarters", ...quarters.map((share) => element("small", share))),
  );
}

/** What a loader would object to, each with what to do. Nothing, for a good load. */
function cautions(load) {
  const items = load.cautions.map(([what, advice]) => element("li", what, " ", element("b", advice)));
  return items.length ? [element("ul.cautions", ...items)] : [];
}

function figures(load, label) {
  const obstacles = load.obstacles.length;
  const inside = `${load.inside.map(length).join(" × ")} ${plan.unit}`;
  return element(
    "div",
    element("h2", `${label}: `, element("bdi", load.container)),
    element("small", `${inside} · ${load.cargo}`),
    obstacles > 0 && element("small", `${counted(obstacles, "obstacle")}, drawn in grey`),
    ...ownLine(load),
    load.copies > 1 && element("small", `${load.everyLabel} are loaded alike.`),
    element("dl", ...load.figures.map(figure), load.along && weightAlong(load.along)),
  );
}
