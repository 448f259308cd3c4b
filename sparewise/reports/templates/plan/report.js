// Choosing a point on the trade-off curve, and opening or closing the whole tree.

function enlivenTradeoff(section) {
  const { parts, points, start } = JSON.parse(document.getElementById("points").textContent);
  const slider = document.getElementById("point");
  const list = document.getElementById("chosen-list");
  const dots = [...section.querySelectorAll(".plot .dot")];
  const hasNames = parts.some(([, name]) => name);
  const hasPlan = parts.some(([, , planned]) => planned);
  if (!hasPlan) list.querySelector("th:last-child").remove();
  if (!hasNames) list.querySelectorAll("th")[1].remove();

  function row([niin, name, planned], count) {
    const difference = (count - planned).toLocaleString("en", { signDisplay: "exceptZero" });
    const texts = (hasNames ? [niin, name] : [niin]).map((text) =>
      element("td", { className: text.length > 22 ? "t w" : "t" }, text),
    );
    const figures = [count.toLocaleString("en")];
    if (hasPlan) figures.push(count === planned ? "-" : difference);
    return element("tr", {}, ...texts, ...figures.map((figure) => element("td", {}, figure)));
  }

  function showList() {
    const counts = parts.map(() => 0);
    for (const point of points.slice(0, slider.valueAsNumber + 1)) {
      for (const [part, change] of point.changes) counts[part] += change;
    }
    const differs = (part) => counts[part] !== parts[part][2];
    const shown = [...parts.keys()].filter((part) => counts[part] || differs(part));
    shown.sort((a, b) => differs(b) - differs(a));
    list.setRows(shown.length, (index) => row(parts[shown[index]], counts[shown[index]]));
  }

  function choose(index) {
    slider.value = index;
    slider.ariaValueText = points[index].text;
    dots.forEach((dot, place) => dot.classList.toggle("chosen", place === index));
    document.getElementById("chosen").textContent = points[index].text;
    document.getElementById("budget").textContent = points[index].budget;
    showList();
  }

  slider.oninput = () => choose(slider.valueAsNumber);
  section.querySelector(".plot").onclick = (click) => {
    const distances = dots.map((dot) => {
      const box = dot.getBoundingClientRect();
      return Math.hypot(box.x + box.width / 2 - click.x, box.y + box.height / 2 - click.y);
    });
    choose(distances.indexOf(Math.min(...distances)));
  };
  choose(start);
}

addEventListener("DOMContentLoaded", () => {
  const tradeoff = document.getElementById("tradeoff");
  if (tradeoff) enlivenTradeoff(tradeoff);
  for (const button of document.querySelectorAll("#tree button")) {
    button.onclick = () => {
      const open = button.dataset.open === "true";
      for (const block of document.querySelectorAll("#tree details")) block.open = open;
    };
  }
});
