/** All that Bellman knows of one language. CONTRIBUTING.md says how to add another. */
export interface Language {
  /** As Discord's locales begin: "pt" for pt-BR. */
  code: string;
  name: string;
  /** The default text of a reminder. It must be true at any lead, since a lead can be edited and a post can be late. */
  reminder: string;
}
