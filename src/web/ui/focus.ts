// When what has the focus is taken off the page, or drawn anew, the focus goes to what stands in its place.

const FOCUSABLE = 'a[href], summary, :is(button, input, select, textarea):enabled, [tabindex="0"]';

interface Spot {
  element: HTMLElement;
  /** Its `data-name`, such as `12:1800000000000`. Another with that name, or with its first part, can take its place. */
  name: string | undefined;
  index: number;
}

/** The page has one, and so has each dialog. */
const spots = new WeakMap<Element, Spot>();

function focusables(layer: Element): HTMLElement[] {
  return [...layer.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (each) => layerOf(each) === layer && each.checkVisibility(),
  );
}

function layerOf(element: Element): Element {
  return element.closest("dialog") ?? document.body;
}

function restore(): void {
  const layer = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body;
  const spot = spots.get(layer);
  if (!spot || document.activeElement !== document.body) return;
  const all = focusables(layer);
  const kin = spot.name && `${spot.name.split(":")[0]}:`;
  const target =
    all.find((each) => each === spot.element) ??
    all.find((each) => spot.name && each.dataset.name === spot.name) ??
    all.find((each) => kin && each.dataset.name?.startsWith(kin)) ??
    all[Math.min(spot.index, all.length - 1)];
  // A phone would bring up its keyboard.
  if (!target?.matches("input, textarea") || !matchMedia("(pointer: coarse)").matches)
    target?.focus({ preventScroll: true });
}

export function keepFocus(): void {
  addEventListener("focusin", ({ target: element }) => {
    if (!(element instanceof HTMLElement)) return;
    const layer = layerOf(element);
    spots.set(layer, {
      element,
      name: element.dataset.name,
      index: Math.max(0, focusables(layer).indexOf(element)),
    });
  });
  // A click on nothing gives the focus up on purpose.
  addEventListener("pointerdown", ({ target }) => {
    if (target instanceof Element && !target.closest(FOCUSABLE)) spots.delete(layerOf(target));
  });
  new MutationObserver(() => requestAnimationFrame(restore)).observe(document.body, {
    childList: true,
    subtree: true,
  });
}
