// @ts-check
// The review page's keyboard, and what follows each decision.

import { advance, currentCard, focusCard, followFocus, isOnScreen, restoreFocus, step } from "./cards.js";
import { all, dialog, onHtmx, one, targetOf } from "./page.js";
import { followSelection, selectAll, selectedCards, showSelection } from "./selection.js";

/** A card that has just changed takes no decision for this long, since that was meant for what it showed before. */
const freshMillis = 1000;

// Where the focus goes depends on the service's answer. So keys that are typed ahead of one wait for it.
let unanswered = 0;
/** @type {string[]} */
let typedAhead = [];

/** Returns the card in focus. If that is out of sight, the key only brings it back. */
function cardForKey() {
  const card = /** @type {HTMLElement | null} */ (document.activeElement?.closest(".card") ?? null);
  if (!card || isOnScreen(card)) return card;
  focusCard(card);
  typedAhead = [];
  return null;
}

/** Returns what a decision is about: the selection, or else the card in focus. */
const subject = () => (selectedCards().length > 0 ? one("#bulk") : cardForKey());

/**
 * Presses a button. If there is none, the keys that were to follow it are dropped.
 * @param {HTMLElement | null} button
 */
function press(button) {
  if (button) button.click();
  else typedAhead = [];
}

function openRemarks() {
  const remarks = one(".remarks", subject());
  remarks?.setAttribute("open", "");
  one("input", remarks)?.focus();
}

/** @type {Record<string, () => void>} */
const shortcuts = {
  j: () => step(1),
  k: () => step(-1),
  a: () => press(one("button.approve", subject())),
  r: () => press(one("button.reject", subject())),
  e: openRemarks,
  x: () => press(one(".pick", cardForKey())),
  f: () => press(one(".alarm", cardForKey())),
  u: () => press(one("#undo")),
  Escape: () => selectAll(false),
};

function runTypedAhead() {
  while (unanswered === 0 && typedAhead.length > 0) shortcuts[typedAhead.shift() ?? ""]();
}

/** Keeps keys waiting until some work is done. @param {Promise<unknown>} work */
async function holdKeys(work) {
  unanswered++;
  await work;
  unanswered--;
  runTypedAhead();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key } = event;
  const target = targetOf(event);
  if (dialog.open || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches("input:not([type=checkbox]), textarea, select")) {
    const leavesRemarks = target.closest(".remarks") && (key === "Enter" || key === "Escape");
    if (leavesRemarks) (currentCard() ?? one("#pick-all"))?.focus({ preventScroll: true });
    return;
  }
  if (key === "/") {
    event.preventDefault();
    one("#search")?.focus();
  }
  if (!Object.hasOwn(shortcuts, key)) return;
  event.preventDefault();
  // A key that is held down moves on, but decides only once. What follows e or f is text, and not more keys.
  const isRepeat = event.repeat && (unanswered > 0 || !"jk".includes(key));
  if (isRepeat || typedAhead.includes("e") || typedAhead.includes("f")) return;
  typedAhead.push(key);
  runTypedAhead();
}

/** Tidies up after cards may have been replaced. */
function afterSwaps() {
  showSelection();
  const countsAllScenes = !new URLSearchParams(location.search).get("scene");
  if (countsAllScenes) one("#menu-waiting")?.firstChild?.replaceWith(one("#count-pending")?.textContent ?? "");
  for (const card of all(".card.fresh")) setTimeout(() => card.classList.remove("fresh"), freshMillis);
}

/** Moves the focus as an answer says. @param {XMLHttpRequest} xhr */
async function afterAction(xhr) {
  const focus = xhr.getResponseHeader("X-Review-Focus");
  if (!focus || xhr.getResponseHeader("X-Review-Refused")) typedAhead = [];
  if (!focus) return;
  dialog.close();
  if (focus !== "next") selectAll(false); // or the next key would act on the selection, and not on that card
  afterSwaps();
  if (focus === "next") await advance();
  else focusCard(document.getElementById(`c-${focus}`));
}

/** @type {(xhr: XMLHttpRequest) => Promise<unknown>} */
const answerTo = (xhr) => new Promise((resolve) => xhr.addEventListener("loadend", resolve));

/** @param {Event} event */
function beforeRequest(event) {
  const source = targetOf(event);
  /** @type {XMLHttpRequest} */
  const xhr = /** @type {CustomEvent} */ (event).detail.xhr;
  const poll = one("#poll");
  if (source === poll) {
    if (unanswered > 0) return event.preventDefault();
    answerTo(xhr).then(afterSwaps).then(restoreFocus);
    return;
  }
  const decides = source.matches('[hx-post="./decide"]');
  if (decides && source.closest(".fresh")) {
    typedAhead = [];
    return event.preventDefault();
  }
  // A poll that crosses a decision would take it for someone else's.
  poll?.dispatchEvent(new CustomEvent("htmx:abort", { bubbles: true, detail: { elt: poll } }));
  // Until a decision is answered, Undo would take back the one before it.
  if (decides) one("#undo")?.remove();
  holdKeys(answerTo(xhr).then(() => afterAction(xhr))).then(() => poll?.dispatchEvent(new Event("decided")));
}

/** @param {MouseEvent} event */
function onClick(event) {
  const button = targetOf(event).closest("button");
  if (button?.id === "show-filters") button.ariaExpanded = String(button.ariaExpanded !== "true");
  const reason = one("[name=reason]", button?.closest(".remarks") ?? null);
  if (button && reason instanceof HTMLInputElement) reason.value = button.value;
}

/** A false alarm with no phrase has nothing to preview, and its button says so. */
function showPhrases() {
  const fields = /** @type {HTMLInputElement[]} */ (all("dialog [name=phrase]"));
  const isEmpty = fields.every((field) => !field.value.trim());
  fields[0]?.form?.classList.toggle("no-phrases", isEmpty);
}

/** Shows the end of a standing as a date in the moderator's zone. */
function showStandingEnd() {
  const field = one("[data-until]");
  if (!(field instanceof HTMLInputElement)) return;
  const end = new Date(field.dataset.until ?? "");
  field.valueAsDate = new Date(Date.UTC(end.getFullYear(), end.getMonth(), end.getDate()));
}

export function startReview() {
  followFocus();
  followSelection();
  document.addEventListener("keydown", onKey);
  document.addEventListener("click", onClick);
  document.addEventListener("htmx:beforeRequest", beforeRequest);
  dialog.addEventListener("input", showPhrases);
  dialog.addEventListener("close", () => unanswered > 0 || restoreFocus());
  onHtmx("afterSwap", (_, swapped) => {
    if (swapped !== dialog) return;
    showPhrases();
    showStandingEnd();
  });
  onHtmx("configRequest", ({ parameters }) => {
    if (parameters.until) parameters.zone = String(new Date(`${parameters.until}T00:00`).getTimezoneOffset());
  });
  if (one(".card")) holdKeys(advance());
}
