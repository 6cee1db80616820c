import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";

/** Intl is slow, so it is asked once for a span of time that is too short to hold two clock changes. */
const SPAN_MS = 4 * DAY_MS;

interface Span {
  beforeMs: number;
  changesAt: Instant;
  afterMs: number;
}

/** A listing asks about one zone thousands of times in a row. */
let last = { zone: "UTC", offsetAt: (_at: Instant): number => 0 };

/** How far the zone's clocks are ahead of UTC. A zone is an IANA name, or a fixed offset such as "UTC+5:30". */
export function offsetMs(at: Instant, zone: string): number {
  if (zone !== last.zone) last = { zone, offsetAt: offsetsOf(zone) };
  return last.offsetAt(at);
}

/** Reads the offset that ends "UTC+2" or "GMT-03:30". Plain "UTC" has none. */
export function parseOffsetMs(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d?)(?::?(\d\d))?(?::\d\d)?$/.exec(text) ?? [];
  const sizeMs = Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS;
  return sign === "-" ? -sizeMs : sizeMs;
}

const offsetsOf = memo(100, (zone: string): ((at: Instant) => number) => {
  if (zone.startsWith("UTC")) {
    const fixedMs = parseOffsetMs(zone);
    return () => fixedMs;
  }
  const format = new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
  const spanAt = memo(1000, (index: number) =>
    measureSpan(index * SPAN_MS, (at) => parseOffsetMs(format.format(at))),
  );
  return (at) => {
    const span = spanAt(Math.floor(at / SPAN_MS));
    return at < span.changesAt ? span.beforeMs : span.afterMs;
  };
});

function measureSpan(start: Instant, askIntl: (at: Instant) => number): Span {
  let [low, high] = [start, start + SPAN_MS];
  const [beforeMs, afterMs] = [askIntl(low), askIntl(high)];
  while (beforeMs !== afterMs && high - low > SECOND_MS) {
    const middle = low + Math.floor((high - low) / 2 / SECOND_MS) * SECOND_MS;
    if (askIntl(middle) === beforeMs) low = middle;
    else high = middle;
  }
  return { beforeMs, changesAt: high, afterMs };
}

export function isUsableZone(zone: string): boolean {
  if (zone.startsWith("UTC")) return /^UTC([+-]\d\d?(:\d\d)?)?$/.test(zone);
  try {
    offsetsOf(zone);
    return true;
  } catch {
    return false;
  }
}
