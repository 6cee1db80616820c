import { MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { getAnnouncement } from "../../../src/features/announcements/find.ts";
import { changeMany } from "../../../src/features/announcements/many.ts";
import { makeChange } from "../../../src/features/announcements/save.ts";
import { nextRun } from "../../../src/time/schedule/next-run.ts";

export const OWN_TEXT_VERSION = 999;

/**
 * A moderator who skips, moves and rewords the posts of one repeat, pauses it for a while, and thinks again.
 * It keeps its own account of what is owed, and never reads the stored exceptions.
 */
export class Planner {
  done = [];
  /** By a post's usual time: when it goes out instead, or null. */
  #moves = new Map();
  #reworded = new Set();
  #pauses = [];
  #last;
  #isBusy = false;

  constructor(entry, random) {
    this.entry = entry;
    this.random = random;
  }

  async act(context) {
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      const announcement = await getAnnouncement(context, this.entry.id);
      if (announcement.status !== "active") return;
      const mayUndo = this.#last?.until > context.now && this.random() < 0.5;
      this.done.push(
        await (mayUndo ? this.#undo(context, announcement) : this.#change(context, announcement)),
      );
    } finally {
      this.#isBusy = false;
    }
  }

  /** The times of the posts that were owed before `end`. */
  owed(end) {
    const times = [];
    for (let at = this.entry.firstRunAt; at < end; at = nextRun(this.entry.schedule, at)) {
      times.push(this.#moves.has(at) ? this.#moves.get(at) : at);
    }
    const isPaused = (at) => this.#pauses.some(({ from, until }) => from <= at && at < until);
    return times.filter((at) => at !== null && at < end && !isPaused(at));
  }

  /** A pause can come just after the claim. Then its post has a run: stopped, or said to be on its way. */
  wasOvertaken({ due, status }) {
    return this.#pauses.some(
      ({ from, at, inFlight }) =>
        from <= due && due <= at && (inFlight || ["cancelled", "missed"].includes(status)),
    );
  }

  hasOwnText(at) {
    return this.#reworded.has(at);
  }

  async #undo(context, announcement) {
    const last = this.#last;
    this.#last = undefined;
    await makeChange(context, { kind: "undo", revision: last.revision }, announcement);
    last.takeBack(context.now);
    return "undo";
  }

  async #change(context, announcement) {
    const { now } = context;
    const pausedUntil = this.#pauses.at(-1)?.until ?? 0;
    let from = Math.max(now, pausedUntil);
    do from = nextRun(this.entry.schedule, from);
    while (this.#moves.has(from) || this.#reworded.has(from) || this.random() < 0.3);
    const done = (name, { announcement }, until, takeBack) => {
      this.#last = { revision: announcement.revision, until, takeBack };
      return name;
    };

    const roll = this.random();
    if (roll < 0.25 && pausedUntil < now) {
      const until = Math.ceil(now / SECOND_MS + this.random() * 1200) * SECOND_MS;
      const changed = await makeChange(context, { kind: "pause", until }, announcement);
      // A pause also stops a post that is overdue.
      const pause = {
        from: Math.min(now + 1, announcement.nextRunAt),
        until,
        at: now,
        inFlight: changed.inFlight,
      };
      this.#pauses.push(pause);
      return done("timed pause", changed, until, (at) => Object.assign(pause, { until: at + 1 }));
    }
    if (roll < 0.4) {
      const until = from + Math.ceil(this.random() * 1200) * SECOND_MS;
      const picks = new Map([[announcement.id, { revision: announcement.revision }]]);
      const { items } = await changeMany(context, { kind: "pause", from, until, zone: "UTC" }, { picks });
      if (items.length === 0) return "break";
      const pause = { from, until, at: now };
      this.#pauses.push(pause);
      return done("break", { announcement: { revision: announcement.revision + 1 } }, from, () =>
        Object.assign(pause, { until: from }),
      );
    }
    if (roll < 0.55) {
      const text = `${this.entry.label} v${OWN_TEXT_VERSION} {timestamp}`;
      const changed = await makeChange(context, { kind: "edit", post: { from, text } }, announcement);
      this.#reworded.add(from);
      return done("own text", changed, from, () => this.#reworded.delete(from));
    }
    const to = roll < 0.75 ? from + 1.5 * MINUTE_MS : null;
    const changed = await (to
      ? makeChange(context, { kind: "edit", post: { from, to } }, announcement)
      : makeChange(context, { kind: "skip", froms: [from] }, announcement));
    this.#moves.set(from, to);
    return done(to ? "move" : "skip", changed, from, () => this.#moves.delete(from));
  }
}
