import type { Language } from "./language.ts";

export const spanish: Language = {
  code: "es",
  name: "Spanish",
  reminder: "⏰ **{event}** empieza {event_relative}\n{event_start} · {event_place}\n{event_link}",
};
