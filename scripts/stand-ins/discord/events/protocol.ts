/** https://discord.com/developers/docs/resources/guild-scheduled-event */
import type * as Api from "discord-api-types/v10";

export const EventKind = {
  stage: 1 satisfies Api.GuildScheduledEventEntityType.StageInstance,
  voice: 2 satisfies Api.GuildScheduledEventEntityType.Voice,
  external: 3 satisfies Api.GuildScheduledEventEntityType.External,
} as const;
export const EventStatus = {
  scheduled: 1 satisfies Api.GuildScheduledEventStatus.Scheduled,
  active: 2 satisfies Api.GuildScheduledEventStatus.Active,
  completed: 3 satisfies Api.GuildScheduledEventStatus.Completed,
  cancelled: 4 satisfies Api.GuildScheduledEventStatus.Canceled,
} as const;
export const Frequency = {
  yearly: 0 satisfies Api.GuildScheduledEventRecurrenceRuleFrequency.Yearly,
  monthly: 1 satisfies Api.GuildScheduledEventRecurrenceRuleFrequency.Monthly,
  weekly: 2 satisfies Api.GuildScheduledEventRecurrenceRuleFrequency.Weekly,
  daily: 3 satisfies Api.GuildScheduledEventRecurrenceRuleFrequency.Daily,
} as const;
export const GUILD_ONLY = 2 satisfies Api.GuildScheduledEventPrivacyLevel.GuildOnly;

export type StoredRule = Api.APIGuildScheduledEventRecurrenceRule;
/** Weekday 0 is Monday. */
export type RecurrenceRule = Pick<StoredRule, "start" | "frequency"> & Partial<StoredRule>;

/** Discord's OpenAPI file has these, and its docs and the package have not. */
export type EventException = {
  event_id: string;
  /** A snowflake of when the occurrence would have started. */
  event_exception_id: string;
  scheduled_start_time: string | null;
  scheduled_end_time: string | null;
  is_canceled: boolean;
};

export type ApiEvent = Api.APIGuildScheduledEventBase<Api.GuildScheduledEventEntityType> & {
  guild_scheduled_event_exceptions: EventException[];
};

/** A recurring event's start is that of its current occurrence, before any exception. */
export type ScheduledEvent = ApiEvent & {
  creator_id: string;
  /** User ids. The API gives them by a route of their own. */
  interested: string[];
};

export type EventBody = Partial<
  Pick<ApiEvent, Exclude<keyof Api.RESTPatchAPIGuildScheduledEventJSONBody, "recurrence_rule">> & {
    recurrence_rule: RecurrenceRule | null;
  }
>;
