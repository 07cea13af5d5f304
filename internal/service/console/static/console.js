// @ts-check
// What htmx does not do by itself: dialogs, errors, progress and selected text.

import { all, dialog, onHtmx, one, targetOf, toast } from "./page.js";
import { startReview } from "./review.js";

onHtmx("configRequest", (request) => {
  request.headers["X-Proof"] = document.body.dataset.proof ?? "";
});

// Errors go to their form, or else to the toast. Only the console's own are taken for HTML.

/** @type {(source: Element) => HTMLElement} */
const placeOfErrors = (source) => one(".outcome", source.closest("form")) ?? toast;

/** @param {Element} source */
function showOffline(source) {
  if (source.hasAttribute("data-quiet")) return;
  const note = Object.assign(document.createElement("p"), { className: "note problem", role: "alert", textContent: document.body.dataset.offline });
  placeOfErrors(source).replaceChildren(note);
}

onHtmx("sendError", (_, source) => showOffline(source));
onHtmx("beforeSwap", (request) => {
  const source = request.requestConfig.elt;
  if (request.xhr.status < 400) {
    one(".problem", toast)?.remove();
  } else if (request.xhr.getResponseHeader("X-Console-Error") && !source.hasAttribute("data-quiet")) {
    Object.assign(request, { shouldSwap: true, swapOverride: "innerHTML", target: placeOfErrors(source) });
  } else {
    showOffline(source);
  }
});

// A field of one line turns pasted line ends into spaces, and a list into a phrase. Bars let the server tell.
document.addEventListener("paste", (event) => {
  const field = event.target;
  if (!(field instanceof HTMLInputElement) || !field.matches("#dialog input[name=word]")) return;
  const lines = (event.clipboardData?.getData("text") ?? "").trim().split(/\s*[\r\n]\s*/);
  if (lines.length < 2) return;
  event.preventDefault();
  field.setRangeText(lines.join(" | "), field.selectionStart ?? 0, field.selectionEnd ?? 0, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
});

// Dialogs and previews

onHtmx("afterSwap", (_, swapped) => {
  if (swapped === dialog && !dialog.open) dialog.showModal();
  if (swapped === dialog) (one("[autofocus]", dialog) ?? one(".save", dialog))?.focus();
  if (swapped.matches(".outcome") && !swapped.closest("#import")) one(".save", swapped)?.focus();
  finish();
});
dialog.addEventListener("close", () => dialog.open || dialog.replaceChildren());
document.addEventListener("click", (event) => {
  const button = targetOf(event).closest("[data-close]");
  const note = button?.closest(".note, .notice");
  if (note) note.remove();
  else if (button) dialog.close();
});
// What is saved must be what was previewed.
document.addEventListener("input", (event) => one(".outcome", targetOf(event).closest("form"))?.replaceChildren());

onHtmx("xhr:progress", (request, source) => {
  const bar = source.querySelector("progress");
  // Once all is sent the service is at work, for a time that is not known.
  if (request.loaded < request.total) bar?.setAttribute("value", String(request.loaded / request.total));
  else bar?.removeAttribute("value");
});
for (const name of ["dragenter", "dragleave", "drop"]) {
  one(".drop")?.addEventListener(name, () => one(".drop")?.classList.toggle("over", name === "dragenter"));
}

/** Puts times in the reader's zone, and gives cells the labels that they show on a narrow screen. */
function finish() {
  for (const cell of /** @type {HTMLTableCellElement[]} */ (all(".panel.wide td"))) {
    const heading = cell.closest("table")?.tHead?.rows[0].cells[cell.cellIndex];
    if (!cell.matches(".row-actions, :first-child:not(.number)")) cell.dataset.label = heading?.textContent?.trim();
    cell.classList.toggle("blank", !cell.textContent?.trim());
  }
  const language = document.documentElement.lang;
  for (const time of all("time")) {
    time.textContent = new Date(time.getAttribute("datetime") ?? "").toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
  }
  for (const label of all("[data-hour]")) {
    label.textContent = new Date(label.dataset.hour ?? "").toLocaleTimeString(language, { timeStyle: "short", hour12: false });
  }
}
finish();

// Try it: what is selected in the text, or in its highlighted copy, can be added.

function takeSelection() {
  const [text, field, selection] = [one("textarea#text"), one("#selection"), document.getSelection()];
  if (!(text instanceof HTMLTextAreaElement && field instanceof HTMLInputElement)) return;
  const inCopy = selection?.anchorNode?.parentElement?.closest("#marked");
  const chosen = document.activeElement === text ? text.value.slice(text.selectionStart, text.selectionEnd) : inCopy && selection?.toString();
  if (chosen?.trim()) field.value = chosen.trim();
}
document.addEventListener("selectionchange", takeSelection);
one("#text")?.addEventListener("select", takeSelection);

if (one("#poll")) startReview();
