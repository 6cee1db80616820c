import type { Language } from "./language.ts";

export const english: Language = {
  code: "en",
  name: "English",
  reminder: "⏰ **{event}** starts {event_relative}\n{event_start} · {event_place}\n{event_link}",
};
