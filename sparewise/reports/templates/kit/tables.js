"use strict";
// Sorting, searching and paging. Without scripts, and on paper, every row shows.
document.documentElement.classList.add("scripted");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  parent.replaceChildren();
  for (const child of children) fragment.append(child);
  parent.append(fragment);
}

// Null for a blank, which sorts last either way.
function sortKey(cell, isText) {
  if (cell.dataset.order) return Number(cell.dataset.order.replace("inf", "Infinity"));
  const text = cell.firstChild?.textContent.trim() ?? "";
  if (text === "" || text === "-") return null;
  if (isText) return text;
  const nudge = { "<": -1e-9, ">": 1e-9 }[text[0]] ?? 0;
  return parseFloat(text.replace(/[<>,]/g, "")) + nudge;
}

function enliven(box) {
  const table = box.querySelector("table");
  const first = table.tBodies[0];
  const more = table.tBodies[1] ?? table.appendChild(element("tbody", { className: "more" }));
  const collator = new Intl.Collator("en", { numeric: true });
  const status = element("span", { role: "status" });
  const showMore = element("button", { type: "button" });
  const texts = new WeakMap();
  let rows = [...first.rows, ...more.rows];
  let shown = Number(box.dataset.shown);
  let words = [];
  let redraw = draw;

  function matches(row) {
    if (!texts.has(row)) {
      texts.set(row, Array.from(row.cells, (cell) => cell.textContent).join(" ").toLowerCase());
    }
    const text = texts.get(row);
    return words.every((word) => text.includes(word) || text.includes(asNiin(word)));
  }

  function describe(found) {
    const count = (number) => number.toLocaleString("en");
    const left = found - shown;
    showMore.hidden = left <= 0;
    showMore.textContent = left > 500 ? `Show 500 more of ${count(left)}` : `Show ${left} more`;
    status.textContent = words.length ? `${count(found)} of ${count(rows.length)} rows match` : "";
  }

  function draw() {
    const found = words.length ? rows.filter(matches) : rows;
    fill(first, found.slice(0, shown));
    fill(more, found.slice(shown));
    describe(found.length);
  }

  function sortBy(heading) {
    const isText = heading.classList.contains("t");
    const was = heading.getAttribute("aria-sort");
    const sign = was === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : (a > b) - (a < b));
    rows = rows
      .map((row) => [sortKey(row.cells[heading.cellIndex], isText), row])
      .sort(([a], [b]) => (a === null) - (b === null) || (a === null ? 0 : sign * compare(a, b)))
      .map(([, row]) => row);
    draw();
  }

  if ("sortable" in box.dataset) {
    for (const heading of table.tHead.rows[0].cells) {
      const onclick = () => sortBy(heading);
      heading.append(element("button", { type: "button", onclick }, ...heading.childNodes));
    }
  }
  if ("searchable" in box.dataset) {
    const search = element("input", { type: "search", placeholder: "Search", ariaLabel: "Search" });
    search.oninput = () => {
      words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
      draw();
    };
    status.className = "printed";
    box.prepend(element("div", { className: "controls" }, search, status));
  }
  showMore.onclick = () => {
    shown += 500;
    redraw();
  };
  box.append(element("div", { className: "controls" }, showMore));
  describe(rows.length);
  // For a page's own script, which may have thousands of rows: only those shown are made.
  box.setRows = (count, makeRow) => {
    redraw = () => {
      fill(first, Array.from({ length: Math.min(count, shown) }, (_, index) => makeRow(index)));
      describe(count);
    };
    redraw();
  };
}

// So that 5960-00-985-8983 finds 009858983.
function asNiin(word) {
  return /^(\d{4}-?)?\w\w-?\w{3}-?\d{4}$/.test(word) ? word.replaceAll("-", "").slice(-9) : word;
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".table").forEach(enliven));
