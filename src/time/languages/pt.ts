import type { Language } from "./language.ts";

export const portuguese: Language = {
  code: "pt",
  name: "Portuguese",
  reminder: "⏰ **{event}** começa {event_relative}\n{event_start} · {event_place}\n{event_link}",
};
