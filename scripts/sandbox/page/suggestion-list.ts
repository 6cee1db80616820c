import { el, fill, part } from "./dom.ts";
import type { Suggestion, Suggestions } from "./suggestions.ts";

const NONE = -1;

/** The list above the command box. The focus stays in the box, as in any combobox. */
export class SuggestionList {
  readonly #box: HTMLElement;
  readonly #take: (item: Suggestion) => void;
  readonly #list = part("suggestions", HTMLElement);
  readonly #hint = part("hint", HTMLElement);
  #items: Suggestion[] = [];
  #index = NONE;

  constructor(box: HTMLElement, take: (item: Suggestion) => void) {
    this.#box = box;
    this.#take = take;
    this.#list.onmousedown = (event) => event.preventDefault();
  }

  show({ hint, items, unfinished }: Suggestions): void {
    this.#items = items;
    const rows = items.map((item, index) =>
      el(
        "div",
        { id: `suggestion-${index}`, role: "option", onclick: () => this.#take(item) },
        el("span", "", item.label),
        el("span", "subtext", item.detail),
      ),
    );
    fill(this.#hint, hint);
    fill(this.#list, ...rows);
    this.#box.ariaExpanded = String(items.length > 0);
    this.#highlight(unfinished ? 0 : NONE);
  }

  /** Leaves the rows in sight while newer ones are fetched, but out of the keyboard's reach. */
  freeze(): void {
    this.#items = [];
    this.#highlight(NONE);
  }

  close(): void {
    this.show({ items: [] });
  }

  /** False if the key means nothing to the list. */
  press(key: string): boolean {
    const { length } = this.#items;
    const taken = this.#items[key === "Tab" ? Math.max(this.#index, 0) : this.#index];
    if (key === "Escape") this.close();
    else if (length > 0 && key === "ArrowDown") this.#highlight((this.#index + 1) % length);
    else if (length > 0 && key === "ArrowUp") this.#highlight((this.#index > 0 ? this.#index : length) - 1);
    else if (taken && (key === "Tab" || key === "Enter")) this.#take(taken);
    // A Tab that comes before the suggestions must not carry the focus away.
    else return key === "Tab" && this.#list.hasChildNodes();
    return true;
  }

  #highlight(index: number): void {
    this.#index = index;
    const rows = [...this.#list.children];
    for (const row of rows) row.ariaSelected = String(row === rows[index]);
    this.#box.setAttribute("aria-activedescendant", rows[index]?.id ?? "");
    rows[index]?.scrollIntoView({ block: "nearest" });
  }
}
