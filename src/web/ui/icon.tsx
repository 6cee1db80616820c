import type { VNode } from "preact";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";
const PAGE = "M6 5h12a2 2 0 0 1 2 2v11a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM4 10h16M8 3v4M16 3v4";

/** Strokes on a square of 24. */
const PATHS = {
  alert: "M12 4 2.5 20h19zM12 10v4.5M12 17.3v.2",
  at: "M16 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0zv1.5a2.5 2.5 0 0 0 5 0V12a9 9 0 1 0-4 7.5",
  bold: "M7 5h6a3.5 3.5 0 0 1 0 7H7zM7 12h7a3.5 3.5 0 0 1 0 7H7z",
  braces:
    "M9 4C6 4 7 8 6.5 10S4 12 4 12s2 0 2.5 2S6 20 9 20M15 4c3 0 2 4 2.5 6s2.5 2 2.5 2-2 0-2.5 2 .5 6-2.5 6",
  button: "M6 8h12a3 3 0 0 1 3 3v2a3 3 0 0 1-3 3H6a3 3 0 0 1-3-3v-2a3 3 0 0 1 3-3zM8 12h8",
  calendar: PAGE,
  check: "m5 12.5 4.5 4.5L19 7.5",
  clip: "m20 11-8 8a5 5 0 0 1-7-7l8-8a3.3 3.3 0 0 1 4.7 4.7l-8 8a1.7 1.7 0 0 1-2.4-2.4L14.5 7",
  clock: `${RING}M12 7.5V12l3 2`,
  close: "m6 6 12 12M18 6 6 18",
  code: "m8 7-5 5 5 5M16 7l5 5-5 5",
  copy: "M9 9h11v11H9zM15 5V4H4v11h1",
  down: "m6 9 6 6 6-6",
  download: "M12 4v11M7 10.5l5 5 5-5M5 20h14",
  edit: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  embed: "M4 5h16v14H4zM7.5 5v14M11 10h6M11 14h4",
  event: "m12 3.5 2.6 5.5 5.9.8-4.3 4.2 1 6L12 17.1 6.8 20l1-6-4.3-4.2L9.4 9z",
  flask: "M9 4h6M10 4v6l-5 8.5A1 1 0 0 0 6 20h12a1 1 0 0 0 1-1.5L14 10V4M7.5 15h9",
  globe: `${RING}M3 12h18M12 3c-4.5 5-4.5 13 0 18 4.5-5 4.5-13 0-18z`,
  grip: "M9 6v.1M15 6v.1M9 12v.1M15 12v.1M9 18v.1M15 18v.1",
  hash: "M10 4 8 20M16 4l-2 16M4.5 9H20M4 15h15.5",
  italic: "M10 5h8M6 19h8M14 5l-4 14",
  left: "m15 6-6 6 6 6",
  menu: "M4 7h16M4 12h16M4 17h16",
  move: "M4 12h15M14 6.5l5.5 5.5-5.5 5.5",
  out: "M14 4h6v6M20 4l-9 9M18 14v6H4V6h6",
  pause: "M9 6v12M15 6v12",
  play: "M8 5.5v13L18.5 12z",
  plus: "M12 5v14M5 12h14",
  poll: "M5 6h9M5 12h14M5 18h6",
  repeat: "m17 3 3.5 3.5L17 10M4 12v-1.5a4 4 0 0 1 4-4h12M7 21l-3.5-3.5L7 14M20 12v1.5a4 4 0 0 1-4 4H4",
  right: "m9 6 6 6-6 6",
  search: "M11 4.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM16 16l4 4",
  send: "M21 3 3 10.5l7.5 3 3 7.5zM21 3 10.5 13.5",
  signOut: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
  skip: "M6 6v12l9-6zM18 6v12",
  smile: `${RING}M8.5 14.5c2 2.3 5 2.3 7 0M9 9.5v.5M15 9.5v.5`,
  stack: "m12 4 9 4.5-9 4.5-9-4.5zM3 12.5l9 4.5 9-4.5M3 16.5l9 4.5 9-4.5",
  stop: `${RING}M5.7 5.7l12.6 12.6`,
  trash: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  user: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 20c1-6.5 14-6.5 15 0",
  undo: "M8 5 3.5 9.5 8 14M4 9.5h10.5a5 5 0 0 1 0 10H10",
  up: "m6 15 6-6 6 6",
  upload: "M12 16V5M7 9.5l5-5 5 5M5 20h14",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="glyph" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
