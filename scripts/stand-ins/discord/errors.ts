import type { RESTJSONErrorCodes } from "discord-api-types/v10";

/** https://discord.com/developers/docs/topics/opcodes-and-status-codes#json */
const ERRORS = {
  unauthorized: [401, 0, "401: Unauthorized"],
  unknownRoute: [404, 0, "404: Not Found"],
  unknownApplication: [404, 10002, "Unknown Application"],
  unknownChannel: [404, 10003, "Unknown Channel"],
  unknownGuild: [404, 10004, "Unknown Guild"],
  unknownMember: [404, 10007, "Unknown Member"],
  unknownMessage: [404, 10008, "Unknown Message"],
  unknownRole: [404, 10011, "Unknown Role"],
  unknownEmoji: [400, 10014, "Unknown Emoji"],
  unknownWebhook: [404, 10015, "Unknown Webhook"],
  unknownEvent: [404, 10070, "Unknown Guild Scheduled Event"],
  tooManyPins: [400, 30003, "Maximum number of pins reached (250)"],
  tooManyReactions: [403, 30010, "Maximum number of reactions reached (20)"],
  tooManyEvents: [400, 30038, "Maximum number of uncompleted guild scheduled events reached (100)"],
  tooLarge: [413, 40005, "Request entity too large"],
  alreadyCrossposted: [400, 40033, "This message has already been crossposted."],
  tagRequired: [400, 40067, "A tag is required to create a forum post in this channel"],
  badUserAgent: [403, 40333, "internal network error"],
  missingAccess: [403, 50001, "Missing Access"],
  notAuthor: [403, 50005, "Cannot edit a message authored by another user"],
  emptyMessage: [400, 50006, "Cannot send an empty message"],
  notTextChannel: [400, 50008, "Cannot send messages in a non-text channel"],
  missingPermissions: [403, 50013, "Missing Permissions"],
  systemMessage: [403, 50021, "Cannot execute action on a system message"],
  wrongChannelType: [400, 50024, "Cannot execute action on this channel type"],
  invalidWebhookToken: [401, 50027, "Invalid Webhook Token"],
  invalidBody: [400, 50035, "Invalid Form Body"],
  wrongMessageType: [400, 50068, "Invalid message type"],
  threadArchived: [400, 50083, "Thread is archived"],
  invalidJson: [400, 50109, "The request body contains invalid JSON."],
  threadExists: [400, 160004, "A thread has already been created for this message"],
  threadLocked: [403, 160005, "Thread is locked"],
  eventFinished: [400, 180000, "Cannot update a finished event."],
  forumNeedsThread: [400, 220001, "Webhooks posted to forum channels must have a thread_name or thread_id"],
  threadNameAndId: [
    400,
    220002,
    "Webhooks posted to forum channels cannot have both a thread_name and thread_id",
  ],
  threadNameOutsideForum: [400, 220003, "Webhooks can only create threads in forum channels"],
  pollNotHere: [400, 520002, "Invalid channel type for poll creation"],
  pollNotEditable: [400, 520003, "Cannot edit a poll message"],
} satisfies Record<string, [status: number, code: RESTJSONErrorCodes, message: string]>;

type ErrorName = keyof typeof ERRORS;

/** What a correct bot never provokes, whatever happens on the server. */
const VIOLATIONS: ErrorName[] = [
  "unknownRoute",
  "tooLarge",
  "badUserAgent",
  "emptyMessage",
  "invalidBody",
  "invalidJson",
];

type Problem = { path: string; message: string };

export class ApiError extends Error {
  readonly kind: ErrorName;
  readonly problem: Problem | undefined;
  readonly isViolation: boolean;

  constructor(kind: ErrorName, problem?: Problem, isViolation = VIOLATIONS.includes(kind)) {
    super(problem ? `${problem.path}: ${problem.message}` : ERRORS[kind][2]);
    this.kind = kind;
    this.problem = problem;
    this.isViolation = isViolation;
  }

  toResponse(): Response {
    const [status, code, message] = ERRORS[this.kind];
    return Response.json({ message, code, errors: this.problem && nest(this.problem) }, { status });
  }
}

/** Discord nests a field's error under each step of its path. */
function nest({ path, message }: Problem): object {
  const leaf = { _errors: [{ code: "INVALID", message }] };
  return path.split(".").reduceRight<object>((inner, key) => ({ [key]: inner }), leaf);
}

/** Answers "Invalid Form Body" unless the rule holds. */
export function demand(rule: unknown, path: string, message: string): asserts rule {
  if (!rule) throw new ApiError("invalidBody", { path, message });
}

export function found<T>(value: T | undefined, otherwise: ErrorName): T {
  if (value === undefined) throw new ApiError(otherwise);
  return value;
}
