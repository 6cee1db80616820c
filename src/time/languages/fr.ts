import type { Language } from "./language.ts";

export const french: Language = {
  code: "fr",
  name: "French",
  reminder: "⏰ **{event}** commence {event_relative}\n{event_start} · {event_place}\n{event_link}",
};
