import type { Language } from "./language.ts";

export const german: Language = {
  code: "de",
  name: "German",
  reminder: "⏰ **{event}** beginnt {event_relative}\n{event_start} · {event_place}\n{event_link}",
};
