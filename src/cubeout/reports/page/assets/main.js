// Fills the page, and connects the tabs and the legend to the viewer.

const unpacked = [];
const loadAt = (index) => (unpacked[index] ??= new Load(plan.loads[index]));
const warnings = (load) => (load.cautions.length ? counted(load.cautions.length, "warning") : "");

function showLeftOut() {
  const total = plan.leftOut.reduce((sum, [, quantity]) => sum + quantity, 0);
  byId("left-out-link").textContent = total ? `${count(total)} left out` : "Some types left out";
  const rows = plan.leftOut.map(([name, quantity, reason]) => [
    name,
    quantity === null ? "none packed" : count(quantity),
    reason,
  ]);
  byId("left-out").append(table(["Box", "Quantity", "Why"], rows));
  byId("left-out").hidden = byId("left-out-link").hidden = false;
}

function showLegend(load, viewer) {
  const buttons = load.keys.map((key) => element("button", typeEntry(key)));
  const choose = (chosen) => {
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === chosen));
    viewer.highlight(load.keys[chosen]);
  };
  buttons.forEach((button, index) => {
    button.onclick = () => choose(button.getAttribute("aria-pressed") === "true" ? -1 : index);
  });
  byId("legend").replaceChildren(listOf("div", buttons));
  choose(-1);
}

/** Returns the tabs. The arrow keys move among them. */
function showTabs(open) {
  const tabs = plan.tabs.map(({ label, load }, index) => {
    const { container, fill } = plan.loads[load];
    const warned = warnings(plan.loads[load]);
    const flag = warned && element("span.care", warned);
    const tab = element("button", label, flag, element("small", `${fill} · ${container}`));
    tab.setAttribute("role", "tab");
    tab.onclick = () => open(index);
    tab.onkeydown = ({ key }) => {
      const next = tabs[index + { ArrowLeft: -1, ArrowRight: 1 }[key]];
      next?.focus();
      next?.click();
    };
    byId("tabs").append(tab);
    return tab;
  });
  byId("tabs").hidden = tabs.length < 2;
  return tabs;
}

function showOverview(open) {
  const rows = plan.loads.map((load, index) => {
    const link = element("button", load.everyLabel);
    link.onclick = () => {
      open(plan.tabs.findIndex((tab) => tab.load === index));
      scrollTo(0, 0);
    };
    const { copies, container, cargo, fill, weight } = load;
    return [link, count(copies), container, cargo, fill, weight, element("span.care", warnings(load))];
  });
  const headings = ["Load", "How many", "Type", "Each holds", "Full", "Weight", ""];
  byId("overview").append(table(headings, rows));
  byId("overview").hidden = false;
}

function showLoads() {
  byId("load").hidden = false;
  const viewer = new Viewer();
  const stepList = new StepList((step) => {
    viewer.showStep(step);
    byId("load").scrollIntoView();
  });
  const tabs = showTabs(open);

  function open(chosen) {
    const load = loadAt(plan.tabs[chosen].load);
    tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", index === chosen);
      tab.tabIndex = index === chosen ? 0 : -1;
    });
    tabs[chosen].scrollIntoView({ block: "nearest", inline: "nearest" });
    byId("figures").replaceChildren(figures(load, plan.tabs[chosen].label));
    byId("cautions").replaceChildren(...cautions(load));
    viewer.show(load);
    showLegend(load, viewer);
    stepList.show(load);
  }

  const printer = new Printer(() => plan.loads.map((_, index) => loadAt(index)));
  byId("print-all").onclick = () => printer.print();
  byId("print-all").hidden = false;
  if (plan.loads.length > 1) {
    showOverview(open);
    byId("print-all").textContent = "Print all";
    byId("print-one").onclick = () => printer.print(viewer.load);
    byId("print-one").hidden = false;
  }
  open(0);
}

if (plan.leftOut.length) showLeftOut();
if (plan.loads.length) showLoads();
