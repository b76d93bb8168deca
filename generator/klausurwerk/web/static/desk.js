// Keys, the reading of a text while it is typed, and the grades while the pass mark moves. The server does all else.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const isText = (element) => element.matches("input:not([type=checkbox], [type=range], [type=file])");
const isEdited = (element) => isText(element) && element.value !== element.defaultValue;

// Fetches HTML for a place. An answer that a later request has overtaken is dropped.
async function load(place, address, show = (html) => (place.innerHTML = html)) {
  const turn = (place.turn = (place.turn || 0) + 1);
  const response = await fetch(address);
  const html = await response.text();
  if (turn !== place.turn) return;
  if (response.ok) show(html);
  else place.replaceChildren(...parsed(html).querySelectorAll(".complaint, .messages"));
}

const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

for (const input of all("input[data-reading]")) {
  input.addEventListener("focus", () => input.select());
  input.addEventListener("input", () => {
    if (input.value !== "#") load(input.form.querySelector("output"), `${input.dataset.reading}?text=${encodeURIComponent(input.value)}`);
  });
}
document.querySelector("#box #text")?.select();

// A script that is typed in: each row is stored as it is left, one after the other.
const rows = all("form.row");
let storing = Promise.resolve();

async function store(row, text) {
  const input = row.elements.text, output = row.querySelector("output");
  output.turn = (output.turn || 0) + 1;
  try {
    const body = new URLSearchParams({ seen: row.elements.seen.value, text });
    const response = await fetch(row.action, { method: "POST", body, headers: { Accept: "application/json" }, keepalive: true });
    const answer = await response.json();
    row.elements.seen.value = answer.seen;
    output.innerHTML = answer.reading;
    if (input.value === text) input.value = input.defaultValue = answer.text;
    row.classList.toggle("failed", !response.ok);
    row.classList.toggle("open", !answer.reading.trim());
  } catch {
    row.classList.add("failed");
    output.textContent = "Nicht gespeichert: Klausurwerk antwortet nicht.";
  }
}

function storeInTurn(row) {
  const text = (row.elements.text.defaultValue = row.elements.text.value);
  storing = storing.then(() => store(row, text));
}

rows.forEach((row, index) => {
  const input = row.elements.text;
  const step = (way) => (rows[index + way]?.elements.text ?? (way > 0 ? document.querySelector("#next") : input)).focus();
  row.addEventListener("submit", (event) => {
    event.preventDefault();
    storeInTurn(row);
    step(1);
  });
  input.addEventListener("blur", () => isEdited(input) && storeInTurn(row));
  input.addEventListener("keydown", (event) => {
    const way = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (way) event.preventDefault(), step(way);
  });
});
if (rows.length) {
  document.addEventListener("submit", (event) => {
    if (rows.includes(event.target)) return;
    event.preventDefault();
    storing.then(() => event.target.submit());
  });
  const start = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (start || !document.querySelector("[autofocus]")) {
    addEventListener("load", () => (start ?? rows.find((row) => row.matches(".open")) ?? rows[0]).elements.text.focus());
  }
}

// Digits tick the criteria of a sketch, # ticks all, and 0 gives no points.
function tick(key) {
  const boxes = all("#criteria [type=checkbox]"), points = document.querySelector("#criteria .points");
  if (!boxes.length || !(key === "#" || key === "0" || boxes[key - 1])) return false;
  if (boxes[key - 1]) boxes[key - 1].checked = !boxes[key - 1].checked;
  else for (const box of boxes) box.checked = key === "#";
  points.value = key === "0" ? "0" : "";
  return true;
}

for (const box of all(".criterion input")) {
  box.addEventListener("change", () => (box.closest("fieldset").querySelector(".points").value = ""));
}

// A key that is held down must not confirm the boxes that follow, unseen.
document.addEventListener("keydown", (event) => {
  if (event.repeat && ["Enter", "#"].includes(event.key)) return event.preventDefault();
  const isUndo = (event.ctrlKey || event.metaKey) && event.key === "z" && !isEdited(event.target);
  const control = isUndo ? document.querySelector("#undo") : all("[data-key]").find((each) => each.dataset.key === event.key);
  if (control && !event.target.matches(".pages")) {
    event.preventDefault();
    if (!event.repeat) control.click();
  } else if (!isText(event.target) && !event.ctrlKey && tick(event.key)) event.preventDefault();
});

// A second Enter before the next page has come would be taken for another marker's decision.
for (const form of all("#box, .marks")) {
  form.addEventListener("submit", (event) => (form.isSent ? event.preventDefault() : (form.isSent = true)));
  addEventListener("pageshow", () => (form.isSent = false));
}

for (const image of all("[data-show-at]").slice(0, 1)) {
  image.parentElement.scrollTop = image.offsetTop + image.dataset.showAt * image.clientHeight - 60;
}

for (const pages of all(".problem .pages")) {
  pages.addEventListener("click", (event) => {
    const [x, y] = [event.offsetX / event.target.clientWidth, event.offsetY / event.target.clientHeight];
    pages.classList.toggle("zoomed");
    pages.scrollTo(x * event.target.clientWidth - pages.clientWidth / 2, event.target.offsetTop + y * event.target.clientHeight - pages.clientHeight / 2);
  });
}

const grades = document.querySelector("#grades");
if (grades) {
  load(grades, grades.dataset.load);
  grades.addEventListener("input", (event) => {
    const shown = grades.querySelector("#distribution");
    load(shown, `${grades.dataset.load}?grenze=${event.target.value}`, (html) => {
      shown.innerHTML = parsed(html).querySelector("#distribution").innerHTML;
    });
  });
}
