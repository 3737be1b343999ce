// Shows a chart's values under the pointer. They are read from the table below the chart.
"use strict";

function showReading(event) {
  document.querySelector(".reading")?.remove();
  const plot = event.target.closest?.(".plot");
  if (!plot) return;
  const box = plot.getBoundingClientRect();
  const x = (100 * (event.clientX - box.left)) / box.width;
  const [heads, ...rows] = plot.parentElement.querySelectorAll("tr");
  const away = (row) => Math.abs(row.dataset.x - x);
  const row = rows.reduce((nearest, other) => (away(other) < away(nearest) ? other : nearest));

  const table = document.createElement("table");
  [...row.cells].forEach((cell, column) => {
    if (cell.textContent) table.insertRow().append(heads.cells[column].cloneNode(true), cell.cloneNode(true));
  });
  const reading = document.createElement("div");
  reading.className = row.dataset.x > 50 ? "reading left" : "reading right";
  reading.style.left = `${row.dataset.x}%`;
  reading.ariaHidden = true;
  reading.append(table);
  plot.append(reading);
}

document.addEventListener("pointermove", showReading);
document.addEventListener("pointerdown", showReading);
