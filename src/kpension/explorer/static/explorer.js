// Keeps the page's address, its controls and its results in step. The server writes every word.
"use strict";

const byId = (id) => document.getElementById(id);
const controls = () => [...document.querySelectorAll("[data-usual]")];
const stopsOf = (control) => [...(control.options ?? control.nextElementSibling.options)];
const placeOf = (control) => control.selectedIndex ?? control.valueAsNumber;
const codeOf = (control) => stopsOf(control)[placeOf(control)].value;

// The address has the language, and each control that has been moved from the baseline.
function query() {
  const moves = new URLSearchParams({ lang: document.documentElement.lang });
  for (const control of controls()) {
    if (codeOf(control) !== control.dataset.usual) moves.set(control.id, codeOf(control));
  }
  return moves;
}

function showControls() {
  for (const control of controls()) {
    const row = control.parentElement;
    row.classList.toggle("moved", codeOf(control) !== control.dataset.usual);
    if (control.type !== "range") continue;
    const stops = stopsOf(control);
    const usual = stops.findIndex((stop) => stop.value === control.dataset.usual);
    const words = stops[placeOf(control)].text;
    row.querySelector(".shown b").textContent = words;
    control.setAttribute("aria-valuetext", words);
    control.style.setProperty("--from", Math.min(usual, placeOf(control)) / control.max);
    control.style.setProperty("--to", Math.max(usual, placeOf(control)) / control.max);
  }
  const moves = query();
  moves.set("lang", byId("language").lang);
  byId("language").search = moves;
}

// Replaces a part of the page, and keeps the keyboard's place and the open tables.
function replace(part, html) {
  const focused = part.contains(document.activeElement) && document.activeElement.id;
  const open = [...part.querySelectorAll("details[open]")].map((details) => details.id);
  part.innerHTML = html;
  for (const id of open) byId(id).open = true;
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

function showRefusal(kind, cause = "") {
  const box = byId("refusal");
  box.hidden = !kind;
  box.querySelector("b").textContent = box.dataset[kind] ?? "";
  box.querySelector("span").textContent = cause;
}

let shown = ""; // The results on the page.
let asking = null; // The last question, and the means to hang up on it.

// An estimate comes first, and then the exact figures. Hanging up makes the server drop its work.
async function update({ isDragging = false } = {}) {
  showControls();
  const moves = query().toString();
  // During a drag each estimate may finish, so that the page keeps up with the hand.
  if (moves === asking?.moves || (isDragging && asking?.isEstimating)) return;
  asking?.line.abort();
  const mine = (asking = { moves, line: new AbortController(), isEstimating: true });
  const ask = async (more) => (await fetch(`/results?${moves}${more}`, mine.line)).json();
  const results = byId("results");
  const earlier = shown;
  history.replaceState(null, "", `?${moves}`);
  results.ariaBusy = true;
  try {
    let answer = await ask("");
    mine.isEstimating = false;
    show(answer.html ?? earlier, answer.refusal);
    if (moves !== query().toString()) return update();
    // Only the full run has the last word on whether a reform is refused.
    if (!answer.exact) answer = await ask("&exact");
    show(answer.html ?? earlier, answer.refusal);
    if (answer.html) byId("spoken").textContent = results.querySelector(".answer").textContent;
  } catch (error) {
    if (error.name === "AbortError") return;
    asking = null;
    show(shown);
    showRefusal("gone");
  }
}

function show(html, refusal) {
  if (html !== shown || !html) replace(byId("results"), (shown = html));
  byId("results").ariaBusy = false;
  showRefusal(refusal && "refused", refusal);
}

// Another baseline has other starting values, so the server draws the controls again.
let redrawing = null;
async function redraw(moves) {
  redrawing?.abort();
  redrawing = new AbortController();
  try {
    const html = await (await fetch(`/?${moves}`, redrawing)).text();
    const page = new DOMParser().parseFromString(html, "text/html");
    replace(byId("controls"), page.getElementById("controls").innerHTML);
    update();
  } catch (error) {
    if (error.name !== "AbortError") showRefusal("gone");
  }
}

function moveTo(moves, some) {
  for (const control of some) {
    const code = moves.get(control.id) ?? control.dataset.usual;
    const place = stopsOf(control).findIndex((stop) => stop.value === code);
    control[control.options ? "selectedIndex" : "value"] = place;
  }
  update();
}

byId("controls").addEventListener("input", ({ target }) => {
  if (target.type === "range") update({ isDragging: true });
});
byId("controls").addEventListener("change", ({ target }) => {
  if (target.id === "baseline") redraw(query());
  else update();
});
byId("controls").addEventListener("click", ({ target }) => {
  if (!target.dataset.moves) return;
  const ofTheReform = controls().filter((control) => control.closest("[data-reform]"));
  moveTo(new URLSearchParams(target.dataset.moves), ofTheReform);
});
byId("reset").addEventListener("click", () => {
  moveTo(new Map(), controls().filter((control) => control.id !== "baseline"));
});
byId("fold").addEventListener("click", ({ target }) => {
  target.ariaExpanded = !document.body.classList.toggle("folded");
});
update();
