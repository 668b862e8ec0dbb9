// Tools for building the page. Text only ever enters it as text nodes, so nothing that a team says can become markup.

const DOWNLOAD_MILLISECONDS = 60000; // that the browser gets for storing a file

export const byId = (id) => document.getElementById(id);

/**
 * Make an element. Among its `properties`, `onclick` and the like are listeners, `style` holds CSS properties, and the
 * rest are attributes. Children may be nested in arrays. Those that are null, undefined, false or "" are left out.
 */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") Object.entries(value).forEach((entry) => node.style.setProperty(...entry));
    else if (value !== null && value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => ![null, undefined, false, ""].includes(child)));
  return node;
}

/** Make a table. Each of its `headings` is a text, or a cell that is ready made. */
export function table(id, headings, rows) {
  const cells = headings.map((heading) => (heading.nodeType ? heading : element("th", {}, heading)));
  return element("table", { id }, element("thead", {}, element("tr", {}, cells)), element("tbody", {}, rows));
}

export const cell = (...children) => element("td", {}, children);
export const numberCell = (text, style = "") => element("td", { class: `number ${style}` }, text);
export const numberHeading = (text) => element("th", { class: "number" }, text);
export const bold = (text) => element("b", {}, text);

/** Make a paragraph with one of the CSS classes `faint`, `hint`, `problem` or `nothing`. */
export const remark = (style, text) => element("p", { class: style }, text);

/** Make a list from pairs of a term and its description. */
export function definitions(pairs) {
  const entries = pairs.map(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]);
  return element("dl", {}, entries);
}

let pressed = null; // the element under a pointer that is down
addEventListener("pointerdown", ({ target }) => (pressed = target));
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, () => setTimeout(() => (pressed = null))); // after the click that follows
}

/** Give `old` the looks of `fresh`. A button whose words change so stays the same button, and can be aimed at. */
function renewed(old, fresh) {
  if (!old) return fresh;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) old.setAttribute(name, value);
  old.replaceChildren(...fresh.childNodes);
  return old;
}

/**
 * Replace what `container` shows, without losing a click under way, selected text, or the focus. An element is known
 * again by its `data-key`. Return false if nothing was replaced because of a click.
 */
export function refill(container, ...children) {
  if (container.contains(pressed)) return false;
  const fresh = element("div", {}, children);
  if (fresh.innerHTML === container.innerHTML) return true;
  const focusedKey = container.contains(document.activeElement) ? document.activeElement.dataset.key : null;
  const keyed = [...container.children].filter(({ dataset }) => dataset.key);
  const oldByKey = new Map(keyed.map((node) => [node.dataset.key, node]));
  container.replaceChildren(...[...fresh.childNodes].map((node) => renewed(oldByKey.get(node.dataset?.key), node)));
  if (focusedKey) container.querySelector(`[data-key="${CSS.escape(focusedKey)}"]`)?.focus({ preventScroll: true });
  return true;
}

export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Show `text` in an element, or hide the element when there is none. */
export function announce(id, text) {
  setText(id, text || "");
  byId(id).hidden = !text;
}

/** Take `value` out of a set if it is in it, and else put it in. */
export function toggleIn(set, value) {
  if (!set.delete(value)) set.add(value);
}

/** Spell out control and direction characters, so that they cannot hide or reorder what is around them. */
export function visible(text) {
  return text.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0).toString(16)}}`);
}

/** Turn a name like `KickOff` or `corner_kick` into lower-case words. */
export function words(name) {
  const spaced = name.replace(/([a-z])([A-Z])/g, "$1 $2");
  return spaced.replaceAll("_", " ").toLowerCase();
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Write a number with this many decimals. It is never "-0.0", and "?" if it is unknown. */
export function fixed(value, digits = 1) {
  return Number.isFinite(value) ? value.toFixed(digits).replace(/^-(?=[0.]+$)/, "") : "?";
}

/** Write a share from 0 to 1 as a whole percentage. */
export const percent = (share) => `${fixed(100 * share, 0)}%`;

/** Write a point as "x, y". */
export function place(point, digits = 1) {
  return point ? `${fixed(point[0], digits)}, ${fixed(point[1], digits)}` : "unknown";
}

/** Write seconds like 1:07.5. The time is cut and not rounded, as on a clock. */
export function clock(seconds, digits = 0) {
  const cut = Math.floor(Math.max(0, seconds) * 10 ** digits + 1e-3) / 10 ** digits;
  const width = digits ? digits + 3 : 2;
  return `${Math.floor(cut / 60)}:${(cut % 60).toFixed(digits).padStart(width, "0")}`;
}

/** Have the browser save a file that consists of these pieces of text. */
export function download(name, pieces) {
  const href = URL.createObjectURL(new Blob(pieces, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** Ask the inspector's server, and return its JSON answer. A refusal is thrown as an error, in the server's words. */
export async function ask(route, method = "GET", body = undefined) {
  const options = { method, body: JSON.stringify(body), headers: { "content-type": "application/json" } };
  const response = await fetch(`api/${route}`, options).catch(() => {
    throw new Error("The inspector does not answer. Is it still running?");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `The inspector refused (${response.status}).`);
  return answer;
}
