// Searches the steps of a plan. Only a page of rows is in the document at a time, so large plans stay quick.
const PAGE = 200;
const [search, operator, count, rows, more] =
  ["search", "operator", "count", "rows", "more"].map((id) => document.getElementById(id));

const steps = JSON.parse(document.getElementById("steps").textContent).sort((a, b) => b.cost - a.cost);
for (const step of steps) {
  const lost = (step.alternatives ?? []).map((other) => `lost: ${other.operator} (${other.lost})`);
  step.cells = [
    step.cost.toLocaleString("en", { maximumFractionDigits: 1 }),
    step.before,
    step.operator,
    [...step.after, ...(step.reason ? [`general: ${step.reason}`] : []), ...lost].join("\n"),
    step.line ? `${step.file}:${step.line}` : step.file,
  ];
  step.text = step.cells.slice(1).join("\n").toLowerCase();
}
for (const name of [...new Set(steps.map((step) => step.operator))].sort()) {
  operator.add(new Option(name, name));
}

function show(limit) {
  const words = search.value.toLowerCase().split(/\s+/);
  const found = steps.filter((step) =>
    (!operator.value || step.operator === operator.value) && words.every((word) => step.text.includes(word)));
  rows.replaceChildren();
  for (const step of found.slice(0, limit)) {
    const row = rows.insertRow();
    step.cells.forEach((text) => { row.insertCell().textContent = text; });
    row.cells[0].className = "number";
  }
  count.textContent = `${found.length} of ${steps.length} clauses match`;
  more.hidden = found.length <= limit;
}

search.addEventListener("input", () => show(PAGE));
operator.addEventListener("change", () => show(PAGE));
more.addEventListener("click", () => show(rows.rows.length + PAGE));
show(PAGE);
