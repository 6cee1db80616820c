// What `edit when:` does to an announcement, worked out by the bot's own code with no Worker and no database.
import { Unanswered } from "../../../src/access/ask.ts";
import { readNewTime } from "../../../src/commands/announce/edit-time.ts";
import { planned } from "../../../src/features/announcements/create.ts";
import { retime } from "../../../src/features/announcements/retime.ts";
import { skipping } from "../../../src/features/announcements/single-post.ts";
import { postsOf } from "../../../src/features/posts/posts-of.ts";
import { readOnce, readRepeat } from "../../../src/time/read/read.ts";
import { START } from "../../support/bot.ts";

const dayOf = (date) => Date.parse(`2027-${date}T00:00:00Z`);

export class Plan {
  #announcement;
  #posted = [];
  #now = START;

  /** By default "Raid night", as in `atRaid`. */
  constructor({ repeat = "thursday at 20:00", time = undefined } = {}) {
    const { schedule } = (time ? readOnce : readRepeat)(time ?? repeat, { zone: "UTC", now: START });
    this.#announcement = planned(this.#context(), { channelId: "1", schedule });
  }

  /** `label` is the button to press, where it asks. */
  async edit(typed, label = undefined) {
    const read = (answers) => readNewTime(this.#context(answers), this.#announcement, typed);
    const { timing } = await read({}).catch((error) => {
      if (!(error instanceof Unanswered)) throw error;
      const { key, choices } = error.question;
      return read({ [key]: Object.keys(choices).find((choice) => choices[choice] === label) });
    });
    Object.assign(this.#announcement, retime(this.#announcement, timing, this.#now).columns);
  }

  skip(date) {
    const froms = postsOf(this.#announcement, { now: this.#now, from: dayOf(date), limit: 1 }).map(
      ({ from }) => from,
    );
    Object.assign(this.#announcement, skipping(this.#context(), this.#announcement, froms).set);
  }

  advance(ms) {
    const [now, to] = [this.#now, this.#now + ms + 1];
    const [due, [next]] = [{ to }, { from: to, limit: 1 }].map((span) =>
      postsOf(this.#announcement, { now, ...span }),
    );
    this.#posted.push(...due.map(({ at }) => new Date(at).toISOString().slice(5, 16)));
    Object.assign(this.#announcement, { nextRunAt: next?.at ?? null, sendCount: this.#posted.length });
    this.#now += ms;
    return this.#posted;
  }

  postsUntil(date) {
    return this.advance(dayOf(date) - this.#now);
  }

  #context(answers = {}) {
    return { now: this.#now, answers, caller: {}, roster: async () => ({}) };
  }
}
