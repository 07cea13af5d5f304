// @ts-check
// What the console's scripts share: the parts of every page, and ways to find elements and to hear htmx.

/**
 * What the events of htmx carry.
 * @typedef {object} Exchange
 * @property {Element} target
 * @property {XMLHttpRequest} xhr
 * @property {Record<string, string>} headers
 * @property {Record<string, string>} parameters
 * @property {{elt: HTMLElement}} requestConfig
 * @property {boolean} shouldSwap
 * @property {string} swapOverride
 * @property {number} loaded
 * @property {number} total
 */

/** @type {(selector: string, root?: ParentNode | null) => HTMLElement | null} */
export const one = (selector, root = document) => root?.querySelector(selector) ?? null;
/** @type {(selector: string) => HTMLElement[]} */
export const all = (selector) => Array.from(document.querySelectorAll(selector));
/** @type {(name: string, handle: (request: Exchange, source: Element) => void) => void} */
export const onHtmx = (name, handle) =>
  document.addEventListener(`htmx:${name}`, (event) =>
    handle(/** @type {CustomEvent} */ (event).detail, targetOf(event)),
  );
/** @type {(event: Event) => Element} */
export const targetOf = (event) => /** @type {Element} */ (event.target);

export const dialog = /** @type {HTMLDialogElement} */ (one("#dialog"));
export const toast = /** @type {HTMLElement} */ (one("#toast"));
