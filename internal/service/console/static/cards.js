// @ts-check
// Which card of the review page is in focus, and the claim that tells other moderators so.

import { all, dialog, one, targetOf } from "./page.js";

/** A claim lasts a minute, so it outlives one renewal that is lost. */
const renewalMillis = 20_000;
/** How long the focus must rest on a card before it is claimed, so that running through the page claims none. */
const restMillis = 200;
/** Keys wait for a claim, so a slow one is given up. */
const claimTimeoutMillis = 3000;

// A card is replaced whenever it changes, so the last one in focus is known by its id.
let currentID = "";
let claimedID = "";
/** Claims are sent one at a time, since each takes the place of the one before. @type {Promise<unknown>} */
let lastClaim = Promise.resolve();

export const currentCard = () => document.getElementById(currentID);
/** @param {HTMLElement} card */
const commentOf = (card) => card.id.slice("c-".length);

/** Reports whether any of a card can be seen below the bar of the selection. @param {Element} card */
export function isOnScreen(card) {
  const box = card.getBoundingClientRect();
  const top = Math.max(one("#bulk")?.getBoundingClientRect().bottom ?? 0, 0);
  return box.bottom > top && box.top < innerHeight;
}

/**
 * Focuses a card, and shows its start even if it is taller than the screen.
 * @param {HTMLElement | null} card
 * @param {{scroll?: boolean}} options
 */
export function focusCard(card, { scroll = true } = {}) {
  if (!card) return;
  currentID = card.id; // a window in the background gets no event for it
  card.focus({ preventScroll: true });
  if (!scroll) return;
  card.scrollIntoView({ block: "nearest" });
  if (card.getBoundingClientRect().top < 0) card.scrollIntoView();
}

/** Returns the open cards after or before the current one, nearest first. @param {1 | -1} direction */
function openCardsBeyond(direction) {
  const cards = all(".card");
  const from = cards.findIndex((card) => card.id === currentID);
  const beyond = direction > 0 ? cards.slice(from + 1) : cards.slice(0, Math.max(from, 0)).reverse();
  return beyond.filter((card) => card.matches(".open"));
}

/** Moves to the next or the previous open card, or past the last one to the next page. @param {1 | -1} direction */
export function step(direction) {
  const [card] = openCardsBeyond(direction);
  if (card) focusCard(card);
  else if (direction > 0) one("#next")?.focus();
}

/**
 * Claims the first of some cards that is free, and marks those that others have.
 * A claim is only advice, so if it fails the first card counts as free.
 * @param {HTMLElement[]} cards
 * @returns {Promise<string>} the id of the card, or "" if all are taken
 */
async function sendClaim(cards) {
  try {
    const response = await fetch("./review-claim", {
      method: "POST",
      headers: { "X-Proof": document.body.dataset.proof ?? "" },
      body: new URLSearchParams(cards.map((card) => ["id", commentOf(card)])),
      signal: AbortSignal.timeout(claimTimeoutMillis),
    });
    /** @type {{claimed: string, others: Record<string, string>}} */
    const { claimed, others } = await response.json();
    for (const card of cards) one(".claim", card)?.replaceChildren(others[commentOf(card)] ?? "");
    claimedID = claimed && `c-${claimed}`;
    return claimedID;
  } catch {
    return cards[0]?.id ?? "";
  }
}

/** @param {HTMLElement[]} cards */
function claim(cards) {
  const claimed = lastClaim.then(() => sendClaim(cards));
  lastClaim = claimed;
  return claimed;
}

const placesOfLostFocus = "body, .card:not(.open), #bulk:not(.picking) .if-picked *";
/** Reports whether the focus is on nothing that the moderator could still be using. */
const focusIsLost = () => !dialog.open && Boolean(document.activeElement?.matches(placesOfLostFocus));

/** Gives the focus back to the current card, if it was lost when that was replaced. */
export function restoreFocus() {
  if (focusIsLost()) currentCard()?.focus({ preventScroll: true });
}

/** Moves on to the next card that nobody else has, unless the current one is still open. */
export async function advance() {
  if (currentCard()?.matches(".open")) return restoreFocus();
  const isFirst = currentID === "";
  const free = document.getElementById(await claim(openCardsBeyond(1)));
  if (!focusIsLost()) return;
  // A page that has just opened at its first card must not move under a finger.
  const opensAtTop = isFirst && free === one(".card");
  if (free) focusCard(free, { scroll: !opensAtTop });
  else if (!isFirst) one("#next")?.focus();
}

function claimCurrent() {
  const card = currentCard();
  if (card?.matches(".open") && !document.hidden) claim([card]);
}

export function followFocus() {
  let resting = 0;
  document.addEventListener("focusin", (event) => {
    currentID = targetOf(event).closest(".card")?.id ?? currentID;
    clearTimeout(resting);
    if (currentID !== claimedID) resting = setTimeout(claimCurrent, restMillis);
  });
  setInterval(claimCurrent, renewalMillis);
}
