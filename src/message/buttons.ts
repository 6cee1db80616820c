import type { LinkButton } from "./message.ts";

// https://docs.discord.com/developers/components/reference#button
export const ACTION_ROW = 1;
export const BUTTON = 2;
export const LINK_STYLE = 5;

const BUTTONS_PER_ROW = 5;
const MAX_ROWS = 5;
export const MAX_BUTTONS = BUTTONS_PER_ROW * MAX_ROWS;

export interface ButtonRow {
  type: typeof ACTION_ROW;
  components: (LinkButton & { type: typeof BUTTON; style: typeof LINK_STYLE })[];
}

export function buttonRows(buttons: readonly LinkButton[]): ButtonRow[] {
  return Array.from({ length: Math.ceil(buttons.length / BUTTONS_PER_ROW) }, (_, row) => ({
    type: ACTION_ROW,
    components: buttons
      .slice(row * BUTTONS_PER_ROW, (row + 1) * BUTTONS_PER_ROW)
      .map((button) => ({ type: BUTTON, style: LINK_STYLE, ...button })),
  }));
}
