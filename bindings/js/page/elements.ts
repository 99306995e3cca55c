// Finds and makes the page's elements. Text from a proof only ever becomes a text node.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no #${id}`);
  return found as Kind;
}

export function element(tag: string, children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  for (const child of children) made.append(child);
  return made;
}

/** Spells out the characters that are invisible or reorder text, with which one name could pass for another. */
export function visible(text: string): string {
  const hidden = /(?![\n\t])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
  return text.replace(hidden, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** Isolated, so that right-to-left text cannot move the words around it. */
export function foreignText(text: string): HTMLElement {
  return element("bdi", [visible(text)]);
}
