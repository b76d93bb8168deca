// Sends forms without leaving the page, offers keys, and notices changes that an editor makes. The server does all else.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const parsed = (html) => new DOMParser().parseFromString(html, "text/html");
const editor = one("#editor");

// Takes over the parts of a page that the server has marked. The form in which one is typing stays.
function refresh(page) {
  const focused = document.activeElement.id;
  for (const part of all("[data-fresh]", page)) {
    const old = document.getElementById(part.id);
    if (old && !old.isEqualNode(part)) old.replaceWith(part);
  }
  for (const part of all("[data-fresh-text]", page)) document.getElementById(part.id)?.replaceChildren(part.textContent);
  for (const input of all("[data-of-exam]")) input.value = one("#head").dataset.version;
  if (document.activeElement === document.body && focused) (document.getElementById(focused) ?? one("#actions button"))?.focus();
}

// One request at a time, since each form has to name the version that the one before has made.
let sending = Promise.resolve(), waiting = 0;

function send(form, address = form.action) {
  waiting += 1;
  document.body.classList.add("busy");
  sending = sending.then(async () => {
    try {
      const body = new URLSearchParams(new FormData(form));
      if (form !== editor) body.set("version", one("#head").dataset.version);
      const response = await fetch(address, { method: "POST", body });
      const page = parsed(await response.text());
      if (!response.ok) return one("#notice").replaceChildren(...all(".complaint", page));
      if (page.querySelector("#actions")?.dataset.whole !== one("#actions")?.dataset.whole) return location.reload();
      const isStale = page.querySelector("#pages[data-stale]") !== null;
      refresh(page);
      one("#pages")?.classList.toggle("stale", isStale);
      if (editor) one("#gutter").scrollTop = editor.elements.text.scrollTop;
    } catch {
      say("Nicht gespeichert: Klausurwerk antwortet nicht.");
    } finally {
      if (!(waiting -= 1)) document.body.classList.remove("busy");
    }
  });
}

function say(words) {
  const line = Object.assign(document.createElement("p"), { className: "complaint", role: "alert", textContent: words });
  one("#notice").replaceChildren(line);
}

let isTyping = false;
document.addEventListener("input", () => (isTyping = true));
document.addEventListener("change", ({ target }) => {
  isTyping = false;
  if (target.form?.matches("[data-live]")) send(target.form);
});
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-live]")) {
    event.preventDefault();
    send(form, event.submitter?.getAttribute("formaction") ?? form.action);
  } else if (waiting && form !== editor) {
    event.preventDefault();
    const id = event.submitter.id;
    sending.then(() => (document.getElementById(id) ?? event.submitter).click());
  } else if (form.matches("[data-slow]")) document.body.classList.add("busy");
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link && waiting && !editor) {  // a change is still on its way
    event.preventDefault();
    sending.then(() => location.assign(link.href));
  }
  event.target.closest(".spread .pages")?.classList.toggle("zoomed");
  if (event.target.id === "to-line") showLine(Number(one("#fault").dataset.line));
});
document.addEventListener("keydown", (event) => {
  if (editor && (event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    one("#save").click();
  }
  if (event.key === "Enter" && event.target.matches(".spread .pages")) event.target.click();
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select, textarea")) return;
  all("[data-key]").find((each) => each.dataset.key === event.key.toLowerCase())?.click();
});
addEventListener("pageshow", () => document.body.classList.remove("busy"));

// The editor
function showLine(number) {
  const text = editor.elements.text, lines = text.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
  text.scrollTop = (number - 5) * parseFloat(getComputedStyle(text).lineHeight);
}

if (editor) {
  const text = editor.elements.text;
  let pause, isSaving = false;
  text.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(() => send(editor), 400);
  });
  text.addEventListener("scroll", () => (one("#gutter").scrollTop = text.scrollTop));
  one("#another").addEventListener("click", (event) => {
    event.preventDefault();
    editor.elements.draw.value = Number(editor.elements.draw.value) + 1;
    send(editor);
  });
  editor.addEventListener("submit", () => (isSaving = true));
  addEventListener("beforeunload", (event) => {
    if (!isSaving && (text.value !== text.defaultValue || editor.dataset.saved === "false")) event.preventDefault();
  });
}

// A running build, and changes from elsewhere
async function look() {
  if (one("#running")) {
    const page = parsed(await (await fetch(location.href)).text());
    return page.querySelector("#running") ? refresh(page) : location.reload();
  }
  const { watch, version } = one("#head").dataset;
  if (!watch || waiting || editor || document.hidden) return;
  const response = await fetch(watch), found = await response.text();
  if (!response.ok || waiting || found === version || version !== one("#head").dataset.version) return;
  if (isTyping) say("Die Klausurdatei wurde an anderer Stelle geändert. Laden Sie die Seite neu.");
  else if (!document.body.classList.contains("busy")) location.reload();
}
(function keepLooking() {
  setTimeout(() => look().catch(() => {}).then(keepLooking), 1000);
})();
