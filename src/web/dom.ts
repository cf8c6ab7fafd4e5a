type Child = Node | string;

/** A string child becomes a text node. The page has no other way to write, so users' text stays text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  setAttributes(made, attributes);
  made.append(...children);
  return made;
}

export function textInput(attributes: Readonly<Record<string, string>>): HTMLInputElement {
  return element("input", { type: "text", spellcheck: "false", autocapitalize: "off", ...attributes });
}

/** Leaves the same text alone, so that a screen reader does not repeat it at each keystroke. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function svgElement(tag: string, attributes: Readonly<Record<string, string>>, ...children: Child[]): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(made, attributes);
  made.append(...children);
  return made;
}

export function setAttributes(target: Element, attributes: Readonly<Record<string, string | number>>): void {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

export function byId<Type extends Element = HTMLElement>(id: string): Type {
  const found = document.querySelector<Type>(`#${id}`);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Calls `start` once, shortly before `target` scrolls into view. */
export function whenNear(target: Element, start: () => void): void {
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      start();
    },
    { rootMargin: "200px" },
  );
  observer.observe(target);
}

/** Long enough that the "1" of "15" is neither refused nor asked, short enough to feel immediate. */
const PAUSE_MS = 180;

export function afterPause(action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(action, PAUSE_MS);
  };
}

export const DARK_THEME: MediaQueryList = matchMedia("(prefers-color-scheme: dark)");
