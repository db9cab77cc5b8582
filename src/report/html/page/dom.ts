export type Child = Node | string | false | undefined;

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  const found = document.querySelector<Kind>(`#${id}`);
  if (!found) throw new Error(`The page has no #${id}`);
  return found;
}

/** Strings become text nodes. The page never parses markup, so nothing from a capture can turn into any. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  return fill(made, ...children);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function isPlainKey({ ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  // AltGr, which some layouts need for plain characters, arrives as Ctrl with Alt.
  return !metaKey && ctrlKey === altKey;
}

/** Runs the action for a key, in place of whatever the browser or an outer element would do with it. */
export function onKeys(target: HTMLElement, actions: Record<string, (event: KeyboardEvent) => void>): void {
  target.addEventListener('keydown', (event) => {
    if (!isPlainKey(event) || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    actions[event.key](event);
  });
}
