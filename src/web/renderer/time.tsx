import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { Around } from "./surroundings.ts";

/** https://discord.com/developers/docs/reference#message-formatting-timestamp-styles */
const STYLES = new Map<string, Intl.DateTimeFormatOptions>([
  ["t", { timeStyle: "short" }],
  ["T", { timeStyle: "medium" }],
  ["d", { dateStyle: "short" }],
  ["D", { dateStyle: "long" }],
  ["f", { dateStyle: "long", timeStyle: "short" }],
  ["F", { dateStyle: "full", timeStyle: "short" }],
  ["s", { dateStyle: "short", timeStyle: "short" }],
  ["S", { dateStyle: "short", timeStyle: "medium" }],
]);
const UNITS_MS = { year: 365 * DAY_MS, month: 30 * DAY_MS, day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS };

export function fromNow(at: Instant, locale?: string): string {
  const aheadMs = at - Date.now();
  const largest = (["year", "month", "day", "hour", "minute"] as const).find(
    (unit) => Math.abs(aheadMs) >= UNITS_MS[unit],
  );
  const count = Math.round(aheadMs / (largest ? UNITS_MS[largest] : SECOND_MS));
  return new Intl.RelativeTimeFormat(locale).format(count, largest ?? "second");
}

/** In the reader's own language. The style `R` is relative to now. */
export function Time({ at, style }: { at: Instant; style: string }): VNode | null {
  const timeZone = useContext(Around).zone;
  if (Number.isNaN(at)) return null;
  const date = new Date(at);
  return (
    <time
      class={style === "R" ? "relative" : undefined}
      dateTime={date.toISOString()}
      title={date.toLocaleString(undefined, { dateStyle: "full", timeStyle: "long", timeZone })}
    >
      {style === "R" ? fromNow(at) : date.toLocaleString(undefined, { ...STYLES.get(style), timeZone })}
    </time>
  );
}
