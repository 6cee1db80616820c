import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { el } from "./dom.ts";

/** https://discord.com/developers/docs/reference#message-formatting-timestamp-styles */
const STYLES = new Map<string, Intl.DateTimeFormatOptions>([
  ["t", { timeStyle: "short" }],
  ["T", { timeStyle: "medium" }],
  ["d", { dateStyle: "short" }],
  ["D", { dateStyle: "long" }],
  ["f", { dateStyle: "long", timeStyle: "short" }],
  ["F", { dateStyle: "full", timeStyle: "short" }],
]);
const UNITS_MS = { year: 365 * DAY_MS, month: 30 * DAY_MS, day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS };

function fromNow(at: Instant): string {
  const aheadMs = at - Date.now();
  const largest = (["year", "month", "day", "hour", "minute"] as const).find(
    (unit) => Math.abs(aheadMs) >= UNITS_MS[unit],
  );
  const count = Math.round(aheadMs / (largest ? UNITS_MS[largest] : SECOND_MS));
  return new Intl.RelativeTimeFormat().format(count, largest ?? "second");
}

/** In the reader's own zone and language. The style `R` is relative to now. */
export function time(at: Instant, style: string): HTMLElement {
  const date = new Date(at);
  const title = date.toLocaleString(undefined, { dateStyle: "full", timeStyle: "long" });
  const text = style === "R" ? fromNow(at) : date.toLocaleString(undefined, STYLES.get(style));
  return el(
    "time",
    { className: style === "R" ? "relative" : "", dateTime: date.toISOString(), title },
    text,
  );
}

export function refreshRelativeTimes(): void {
  for (const each of document.querySelectorAll<HTMLTimeElement>("time.relative")) {
    const text = fromNow(Date.parse(each.dateTime));
    if (each.textContent !== text) each.textContent = text;
  }
}
