// The use cases write for Discord. A script's author has no client to draw a mention, and types no commands.
import { SECOND_MS } from "../base/instant.ts";

const MENTIONED: Record<string, string> = { "#": "channel", "@&": "role", "@": "user" };

/** A command with no entry has no counterpart here, so it is still the thing to use. */
const COUNTERPARTS = new Map([
  ["`/announce every`", "`repeat`"],
  ["`/announce list`", "`GET /scheduled`"],
  ["`/announce-template list`", "`GET /templates`"],
]);

/** A refusal, a warning or a run's reason, as the API says it. Code is matched whole, since it may quote the request. */
export function reworded(text: string): string {
  return text.replace(
    /`[^`]*`|<(#|@&?)(\d+)>|<t:(\d{1,12})(?::\w)?>|\*\*/g,
    (match, sign?: string, id?: string, seconds?: string) => {
      if (seconds) return new Date(Number(seconds) * SECOND_MS).toISOString();
      if (sign) return `${MENTIONED[sign]} ${id}`;
      return match === "**" ? "" : (COUNTERPARTS.get(match) ?? match);
    },
  );
}

export function showWarnings(warnings: readonly string[], inFlight = false): string[] {
  const late = inFlight
    ? ["A post was on its way to Discord at that moment, and may still arrive as it was."]
    : [];
  return [...new Set([...warnings, ...late])].map(reworded);
}
