import { plural } from "../../src/base/text.ts";
import { messageOf } from "../base/errors.ts";

/** A test gives what it found, or what it needs before it can be tried. It throws what is wrong. */
export type Finding = string | { needs: string };

/** Prints a line for each test, as `doctor` and `check` do. */
export class Checklist {
  readonly #print: (line: string) => void;
  #failures = 0;

  constructor(print: (line: string) => void) {
    this.#print = print;
  }

  async try(name: string, test: () => Finding | Promise<Finding>): Promise<void> {
    const report = (verdict: string, detail: string): void =>
      this.#print(`${verdict.padEnd(9)}${name.padEnd(18)}${detail}`);
    try {
      const found = await test();
      if (typeof found === "string") report("ok", found);
      else report("skipped", `This needs ${found.needs}.`);
    } catch (error) {
      this.#failures++;
      report("FAILED", messageOf(error));
    }
  }

  requirePassed(): void {
    if (this.#failures > 0) throw new Error(`${plural(this.#failures, "check")} failed.`);
  }
}
