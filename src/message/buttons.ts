// https://docs.discord.com/developers/components/reference#button
import { LayoutType, LINK_STYLE, type LinkButton } from "./message.ts";

export const BUTTONS_PER_ROW = 5;
const MAX_ROWS = 5;
export const MAX_BUTTONS = BUTTONS_PER_ROW * MAX_ROWS;

export interface ButtonRow {
  type: typeof LayoutType.row;
  components: (LinkButton & { type: typeof LayoutType.button; style: typeof LINK_STYLE })[];
}

export function buttonRows(buttons: readonly LinkButton[]): ButtonRow[] {
  return Array.from({ length: Math.ceil(buttons.length / BUTTONS_PER_ROW) }, (_, row) => ({
    type: LayoutType.row,
    components: buttons
      .slice(row * BUTTONS_PER_ROW, (row + 1) * BUTTONS_PER_ROW)
      .map((button) => ({ type: LayoutType.button, style: LINK_STYLE, ...button })),
  }));
}
