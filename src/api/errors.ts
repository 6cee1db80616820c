import { Unanswered } from "../access/ask.ts";
import { asRefusal } from "../access/failure.ts";
import { Refusal, type RefusalKind } from "../base/refusal.ts";
import { FOLLOWING } from "../features/announcements/save.ts";
import type { ErrorJson } from "./schemas/common.ts";
import { reworded } from "./wording.ts";

export const Status = {
  ok: 200,
  created: 201,
  noContent: 204,
  malformed: 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  overtaken: 412,
  tooLarge: 413,
  invalid: 422,
  tooMany: 429,
  unavailable: 503,
} as const satisfies Record<RefusalKind, number> & Record<string, number>;

/** What the use cases call a field, and what a request does. */
const FIELD_NAMES = new Map([
  ["channel", "channel_id"],
  ["tags", "forum_tags"],
  ["title", "forum_title"],
  ["webhook", "webhook_id"],
  ["template", "template_id"],
  ["message", "message_content"],
  ["time", "scheduled_at"],
]);
export const MESSAGE_PARTS = ["content", "embed", "embeds", "components", "buttons", "poll"];

/** A refusal that only HTTP has a word for, or that names several fields. */
export class HttpRefusal extends Refusal {
  readonly status: number;
  readonly errors: ErrorJson["errors"];
  readonly headers: Record<string, string>;
  readonly done: ErrorJson["done"];

  constructor(
    status: number,
    message: string,
    details: Partial<Pick<HttpRefusal, "errors" | "headers" | "done">> = {},
  ) {
    super(message);
    this.status = status;
    this.errors = details.errors ?? {};
    this.headers = details.headers ?? {};
    this.done = details.done;
  }
}

export function errorResponse(error: unknown): Response {
  if (error instanceof Unanswered) {
    const { key, lines, choices } = error.question;
    const message = reworded(lines.filter(Boolean).join(" ").replace(" - ", " ").replace("❓ ", ""));
    return Response.json(
      { message, errors: {}, confirm: key, may_follow: Boolean(choices[FOLLOWING]) || undefined },
      { status: Status.conflict },
    );
  }
  if (error instanceof HttpRefusal) {
    const { message, errors, done, status, headers } = error;
    return Response.json({ message, errors, done }, { status, headers });
  }
  const { kind, field, meanings, message: forDiscord } = asRefusal(error);
  const message = reworded(forDiscord);
  const errors = field ? { [requestName(field)]: [message] } : {};
  const choices = meanings.length > 0 && { meanings: meanings.map(({ label, text }) => ({ label, text })) };
  return Response.json({ message, errors, ...choices }, { status: Status[kind] });
}

/** Runs `work`. A refusal that names one of `others` as the field at fault is made to name `field` instead. */
export async function blaming<T>(field: string, others: string[], work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal && error.field && others.includes(rootOf(error.field)))) throw error;
    throw new Refusal(error.message, { kind: error.kind, field, meanings: error.meanings });
  }
}

/** `embeds[0].title` is `message_content.embeds.0.title`. */
function requestName(field: string): string {
  const dotted = field.replace(/\[(\d+)\]/g, ".$1").replace(/^buttons\b.*/, "components");
  return (
    FIELD_NAMES.get(field) ?? (MESSAGE_PARTS.includes(rootOf(field)) ? `message_content.${dotted}` : dotted)
  );
}

function rootOf(field: string): string {
  return field.replace(/[.[].*/, "");
}
