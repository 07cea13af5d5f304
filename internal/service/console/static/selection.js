// @ts-check
// The selected cards of the review page, and the bar that counts them.

import { isOnScreen } from "./cards.js";
import { all, one } from "./page.js";

const inputs = (/** @type {string} */ selector) => /** @type {HTMLInputElement[]} */ (all(selector));

export const selectedCards = () => all(".card:has(.pick:checked)");

/** Says how many cards are selected, and how many of them cannot be seen. */
function showCount() {
  const status = one("#picked");
  if (!status) return;
  const cards = selectedCards();
  const unseen = cards.filter((card) => !isOnScreen(card)).length;
  const sentences = [];
  if (cards.length > 0) sentences.push(status.dataset.count?.replace("{n}", String(cards.length)));
  if (unseen > 0) sentences.push(status.dataset.unseen?.replace("{n}", String(unseen)));
  if (cards.some((card) => card.matches(".for-group"))) sentences.push(status.dataset.groups);
  const text = sentences.join(" ");
  if (status.textContent !== text) status.textContent = text; // or a screen reader would repeat it
}

/** Offers the reasons that all the selected cards offer. @param {HTMLElement[]} cards */
function offerSharedReasons(cards) {
  const [first = [], ...rest] = cards.map((card) => [...card.querySelectorAll(".preset")]);
  const shared = first.filter((preset) =>
    rest.every((presets) => presets.some((other) => other.textContent === preset.textContent)),
  );
  const place = one("#bulk .presets");
  const text = shared.map((preset) => preset.textContent).join("");
  if (place?.textContent !== text) place?.replaceChildren(...shared.map((preset) => preset.cloneNode(true)));
}

/** Brings the bar up to date. A reason and a note end with the selection that they were typed for. */
export function showSelection() {
  const cards = selectedCards();
  one("#bulk")?.classList.toggle("picking", cards.length > 0);
  for (const box of inputs("#pick-all")) box.checked = cards.length > 0 && cards.length === all(".pick").length;
  if (cards.length === 0) {
    for (const field of inputs("#bulk-remarks input")) field.value = "";
    one("#bulk-remarks")?.removeAttribute("open");
  }
  offerSharedReasons(cards);
  showCount();
}

/** @param {boolean} selected */
export function selectAll(selected) {
  for (const pick of inputs(".pick")) pick.checked = selected;
  showSelection();
}

export function followSelection() {
  document.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    if (target.id === "pick-all") selectAll(target.checked);
    else if (target.matches(".pick")) showSelection();
  });
  for (const name of ["scroll", "resize"]) addEventListener(name, showCount, { passive: true });
}
