import type { Language } from "./language.ts";

/** The grammar in `words/` is English, so it needs no list of words. */
export const english: Language = {
  code: "en",
  name: "English",
  dayFirst: false,
  hourIsClock: false,
  reminder: "⏰ **{event}** starts {event_relative}\n{event_start} · {event_place}\n{event_link}",
  examples: {
    time: ["in 2h", "tomorrow 09:00", "friday 6pm"],
    repeat: [
      "every day at 9am",
      "weekdays at 9am",
      "every other wednesday at 19:00",
      "every last friday of the month at 5pm",
    ],
    length: ["30m", "1h30m", "2 days"],
  },
};
