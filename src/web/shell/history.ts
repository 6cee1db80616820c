// Back closes what lies over the page, such as a dialog, before it leaves the page. An extra entry in the history
// catches that press. It stays after the dialog has closed, since to take it away would race with the next navigation.

import { useLayoutEffect, useRef } from "preact/hooks";

const CATCH = "catch";

const layers: { current: () => void }[] = [];
let isOnCatch = history.state === CATCH;
let address = location.search;
let follow = (): void => {};

function addCatch(): void {
  if (!isOnCatch) history.pushState(CATCH, "");
  isOnCatch = true;
}

addEventListener("popstate", () => {
  const hasLeftCatch = isOnCatch && history.state !== CATCH && !location.hash;
  isOnCatch = history.state === CATCH;
  if (!hasLeftCatch) {
    address = location.search;
    return follow();
  }
  history.replaceState(null, "", address);
  const top = layers.at(-1);
  if (layers.length > 1) addCatch();
  if (top) top.current();
  else history.back();
});

/** `onMove` is called when Back or Forward has changed the address. */
export function watchAddress(onMove: () => void): void {
  address = location.search;
  follow = onMove;
}

/** With `isAside`, Back does not return to the address before. */
export function setAddress(query: string, isAside: boolean): void {
  address = query;
  history[isAside || isOnCatch ? "replaceState" : "pushState"](isAside ? history.state : null, "", query);
  isOnCatch &&= isAside;
  if (layers.length > 0) addCatch();
}

export function useBack(close: () => void, isOpen = true): void {
  const layer = useRef(close);
  layer.current = close;
  useLayoutEffect(() => {
    if (!isOpen) return;
    layers.push(layer);
    addCatch();
    return () => void layers.splice(layers.indexOf(layer), 1);
  }, [isOpen]);
}
