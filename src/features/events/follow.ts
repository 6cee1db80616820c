// Bringing reminders up to date: each hour, and at once when a command has changed their event.
import type { Context, UpkeepJob } from "../../access/context.ts";
import { logError } from "../../base/log.ts";
import {
  followingReminders,
  type Move,
  moveReminders,
  type Reminder,
  remindersOf,
} from "../../db/reminders.ts";
import { DiscordError, failedAs } from "../../discord/errors.ts";
import { type GuildEvent, getEvent, listEvents } from "../../discord/events.ts";
import type { Discord } from "../../discord/rest.ts";
import { scheduling, wake } from "../files/wake.ts";
import { eventRuleOf, planMove } from "./move.ts";

const REMINDERS_PER_TURN = 500;
/** A reminder can take two, which leaves a turn within its 40. */
const REQUESTS_PER_TURN = 39;

export interface Followed {
  /** Those that a moderator would notice. */
  moves: Move[];
  warnings: string[];
}

/** The event has changed whatever happens here, so a failure is only a warning. */
export async function followNow(
  context: Context,
  eventId: string,
  event: GuildEvent | undefined,
): Promise<Followed> {
  const { db, caller, now } = context;
  try {
    const reminders = await remindersOf(db, caller.guildId, eventId);
    const moves = reminders.flatMap((reminder) => planMove(reminder, event, now) ?? []);
    if (moves.length > 0) await scheduling(context, () => db.execute(moveReminders(moves, now)));
    else await wake(context);
    return { moves: moves.filter(({ news }) => news), warnings: [] };
  } catch (error) {
    logError("reminders_not_moved", error);
    return {
      moves: [],
      warnings: ["Bellman's database did not answer. Any reminders will follow within the hour."],
    };
  }
}

export const followEvents: UpkeepJob = async ({ db, discord, now, policy, changed }, cursor = ":0") => {
  const [guildId = "", id] = cursor.split(":");
  const after = { guildId, id: Number(id) };
  const reminders = await followingReminders(db, { after, limit: REMINDERS_PER_TURN, ...policy });
  const events = new EventReader(discord);
  const moves: Move[] = [];
  let last: Reminder | undefined;

  for (const reminder of reminders) {
    if (events.requests >= REQUESTS_PER_TURN) break;
    try {
      const rule = eventRuleOf(reminder.schedule);
      const move = rule && planMove(reminder, await events.read(reminder.guildId, rule.eventId), now);
      if (move) moves.push(move);
    } catch (error) {
      // Not knowing is no reason to cancel: the next hour asks again, and so does the post itself.
      if (!(error instanceof DiscordError)) throw error;
      // A new turn starts with this server, unless this turn did.
      if (failedAs(error, "rate-limited") && reminder.guildId !== reminders[0]?.guildId) break;
    }
    last = reminder;
  }
  if (moves.length > 0) await db.execute(moveReminders(moves, now));
  changed(moves.map(({ before }) => before.guildId));
  const isDone = last === reminders.at(-1) && reminders.length < REMINDERS_PER_TURN;
  return isDone || !last ? undefined : `${last.guildId}:${last.id}`;
};

/** Lists each server's events once. A listing does not say why an event is missing, so then it asks. */
class EventReader {
  readonly #discord: Discord;
  readonly #listings = new Map<string, Promise<GuildEvent[]>>();
  readonly #missing = new Map<string, Promise<GuildEvent | undefined>>();

  constructor(discord: Discord) {
    this.#discord = discord;
  }

  get requests(): number {
    return this.#listings.size + this.#missing.size;
  }

  async read(guildId: string, id: string): Promise<GuildEvent | undefined> {
    const listing = this.#listings.get(guildId) ?? listEvents(this.#discord, guildId);
    this.#listings.set(guildId, listing);
    const listed = (await listing).find((event) => event.id === id);
    if (listed) return listed;

    const key = `${guildId}/${id}`;
    const asked = this.#missing.get(key) ?? getEvent(this.#discord, { guildId, id });
    this.#missing.set(key, asked);
    return asked;
  }
}
