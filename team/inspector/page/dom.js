// Building the page. Text only ever enters as text nodes, so nothing that a team says can become markup.

export const byId = (id) => document.getElementById(id);

/** An element. `onclick` and the like are listeners, `style` holds CSS properties, and the rest are attributes. */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") for (const entry of Object.entries(value)) node.style.setProperty(...entry);
    else if (value !== null && value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child !== null && child !== undefined && child !== false && child !== ""));
  return node;
}

export function table(id, headings, rows) {
  const head = element("tr", {}, headings.map((heading) => (heading.nodeType ? heading : element("th", {}, heading))));
  return element("table", { id }, element("thead", {}, head), element("tbody", {}, rows));
}

export const numberCell = (text, tag = "td", style = "") => element(tag, { class: `number ${style}` }, text);
export const nothing = (text) => element("p", { class: "nothing" }, text);
export const definitions = (pairs) =>
  element("dl", {}, pairs.map(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]));

let pressed = null; // the element under a pointer that is down
addEventListener("pointerdown", ({ target }) => (pressed = target));
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(() => (pressed = null)));

/** A button whose words change stays the same button, so that it can be aimed at. */
function renewed(old, fresh) {
  if (!old) return fresh;
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) old.setAttribute(name, value);
  old.replaceChildren(...fresh.childNodes);
  return old;
}

/** Replace what `container` shows, without losing a click under way, selected text, or the focus on a `data-key`.
    Returns false if it has to wait for the click. */
export function refill(container, ...children) {
  if (container.contains(pressed)) return false;
  const fresh = element("div", {}, children);
  if (fresh.innerHTML === container.innerHTML) return true;
  const focused = container.contains(document.activeElement) ? document.activeElement.dataset.key : null;
  const keyed = new Map([...container.children].filter(({ dataset }) => dataset.key).map((node) => [node.dataset.key, node]));
  container.replaceChildren(...[...fresh.childNodes].map((node) => renewed(keyed.get(node.dataset?.key), node)));
  if (focused) container.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  return true;
}

export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Show `text`, or hide the element when there is none. */
export function announce(id, text) {
  setText(id, text || "");
  byId(id).hidden = !text;
}

/** Control and direction characters made visible, so that they cannot hide or reorder what is around them. */
export const visible = (text) => text.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0).toString(16)}}`);
export const words = (name) => name.replace(/([a-z])([A-Z])/g, "$1 $2").replaceAll("_", " ").toLowerCase();
export const fixed = (value, digits = 1) => (Number.isFinite(value) ? value.toFixed(digits).replace(/^-(?=[0.]+$)/, "") : "?");
export const place = (point, digits = 1) => (point ? `${fixed(point[0], digits)}, ${fixed(point[1], digits)}` : "unknown");

/** Like 1:07.5. It is cut, not rounded, as a clock is. */
export function clock(seconds, digits = 0) {
  const shown = Math.floor(Math.max(0, seconds) * 10 ** digits + 1e-3) / 10 ** digits;
  return `${Math.floor(shown / 60)}:${(shown % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, "0")}`;
}

export function download(name, pieces) {
  const href = URL.createObjectURL(new Blob(pieces, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** The server's JSON answer. A refusal is thrown, in the server's words. */
export async function ask(path, method = "GET", body = undefined) {
  const options = { method, body: JSON.stringify(body), headers: { "content-type": "application/json" } };
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("The inspector does not answer. Is it still running?");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `The inspector refused (${response.status}).`);
  return answer;
}
