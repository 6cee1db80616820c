/** https://discord.com/developers/docs/resources/guild-scheduled-event */
import type { Maybe } from "../protocol.ts";

export const EventKind = { stage: 1, voice: 2, external: 3 } as const;
export const EventStatus = { scheduled: 1, active: 2, completed: 3, cancelled: 4 } as const;
export const Frequency = { yearly: 0, monthly: 1, weekly: 2, daily: 3 } as const;
export const GUILD_ONLY = 2;

/** Weekday 0 is Monday. */
export type RecurrenceRule = {
  start: string;
  frequency: number;
  interval?: Maybe<number>;
  by_weekday?: Maybe<number[]>;
  by_n_weekday?: Maybe<{ n: number; day: number }[]>;
  by_month?: Maybe<number[]>;
  by_month_day?: Maybe<number[]>;
  by_year_day?: Maybe<number[]>;
  end?: Maybe<string>;
  count?: Maybe<number>;
};

export type EventException = {
  event_id: string;
  /** A snowflake of when the occurrence would have started. */
  event_exception_id: string;
  scheduled_start_time: string | null;
  scheduled_end_time: string | null;
  is_canceled: boolean;
};

export type ScheduledEvent = {
  id: string;
  guild_id: string;
  creator_id: string;
  name: string;
  description: string | null;
  image: string | null;
  status: number;
  privacy_level: number;
  entity_type: number;
  entity_id: null;
  channel_id: string | null;
  entity_metadata: { location?: string } | null;
  /** For a recurring event, the current occurrence before any exception. */
  scheduled_start_time: string;
  scheduled_end_time: string | null;
  recurrence_rule: RecurrenceRule | null;
  guild_scheduled_event_exceptions: EventException[];
  /** User ids. The API gives them by a route of their own. */
  interested: string[];
};

export type EventBody = Partial<
  Omit<
    ScheduledEvent,
    "id" | "guild_id" | "creator_id" | "entity_id" | "guild_scheduled_event_exceptions" | "interested"
  >
>;
