import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { plural } from "../../base/text.ts";

/** "every hour", "every 48 hours": never days, which keep the time of day. */
export function describeInterval(everyMs: number): string {
  // "Every 1800 hours" would read as a time of day.
  const largest = everyMs >= 1000 * HOUR_MS && everyMs < 2400 * HOUR_MS ? "minute" : "hour";
  return `every ${describeDuration(everyMs, largest).replace(/^1 (?=\w+$)/, "")}`;
}

/** "1 hour 30 minutes". */
export function describeDuration(ms: number, largest: "day" | "hour" | "minute" = "day"): string {
  const units = { day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS, second: SECOND_MS };
  const parts: string[] = [];
  let restMs = Math.round(ms / SECOND_MS) * SECOND_MS;
  for (const [name, unitMs] of Object.entries(units)) {
    if (unitMs > units[largest] || restMs < unitMs) continue;
    parts.push(plural(Math.floor(restMs / unitMs), name).replaceAll(",", ""));
    restMs %= unitMs;
  }
  return parts.join(" ") || "0 minutes";
}
