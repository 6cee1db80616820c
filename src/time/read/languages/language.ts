/** All that Bellman knows of one language. CONTRIBUTING.md says how to add another. */
export interface Language {
  /** As Discord's locales begin: "pt" for pt-BR. */
  code: string;
  name: string;
  /** Whether `04/03` is always 4 March. */
  dayFirst: boolean;
  /** Whether `20h` is a time of day rather than a wait. */
  hourIsClock: boolean;
  /** The default text of a reminder. It must be true at any lead, since a lead can be edited and a post can be late. */
  reminder: string;
  /** Shown when a text is refused. */
  examples: { time: string[]; repeat: string[]; length: string[] };
  /**
   * English words, each with the ways to say it, between commas. The longest match wins, and one that is listed
   * twice has two meanings. Both sides can hold {n}, {minutes}, {time}, {date}, {weekday}, {month}, {unit} and {zone}, with a 2 for a second.
   */
  words?: Record<string, string>;
}
