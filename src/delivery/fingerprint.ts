// History leaves out the nonce, so a post is known by the parts that Discord does not rewrite.
import type { Reminder } from "../db/reminders.ts";
import { PLAIN_MESSAGE, type Posted } from "../discord/messages.ts";
import { eventRuleOf } from "../features/events/move.ts";

/** What a message as it is sent has in common with one that is read back. */
export type Sought = Partial<Pick<Posted, "content" | "embeds" | "components" | "attachments" | "poll">>;

/** Of the bot's messages, it is neither a notice of Discord's nor the reply to a command. */
export function isOwnPost({ type, webhook_id }: Posted): boolean {
  return type === PLAIN_MESSAGE && !webhook_id;
}

/** It errs towards a match: posts of other runs are ruled out by id, and a miss would post twice. */
export function isPostOf(posted: Posted, sought: Sought, reminder?: Reminder | null): boolean {
  if (!isOwnPost(posted)) return false;
  // Discord leaves out of `attachments` the files that an embed or a component shows.
  const listsEveryFile = !sought.embeds?.length && !sought.components?.length;
  if (listsEveryFile && (posted.attachments?.length ?? 0) !== (sought.attachments?.length ?? 0)) return false;
  return reminder ? isReminder(posted, sought, reminder) : fingerprint(posted) === fingerprint(sought);
}

function fingerprint({ content, embeds = [], components, poll }: Sought): string {
  // Beside text, embeds prove nothing: Discord adds its own as previews of the links in it. And of several with
  // one link it may keep only the first.
  const embed = essence(content) ? undefined : embeds[0];
  const fields = embed?.fields?.flatMap(({ name, value }) => [name, value]) ?? [];
  const embedded = embed
    ? [embed.title, embed.description, embed.author?.name, embed.footer?.text, ...fields]
    : [];
  return JSON.stringify([content, ...embedded, poll?.question.text, wordsIn(components)].map(essence));
}

/** The texts and labels of components at any depth. Discord adds ids to them, and rewrites their addresses. */
function wordsIn(part: unknown): string {
  if (Array.isArray(part)) return part.map(wordsIn).join("");
  if (!(part instanceof Object)) return typeof part === "string" ? part : "";
  const fields = new Map(Object.entries(part));
  return wordsIn(["content", "label", "components", "accessory"].map((key) => fields.get(key)));
}

/** Its event's variables, and the pings after its text, may have been anything. Its event's link cannot. */
function isReminder(posted: Posted, body: Sought, { schedule }: Reminder): boolean {
  const hasText = essence(body.content) !== "";
  const components = [body.components, "{event}"];
  const sought = fingerprint({ ...body, components, content: hasText ? `${body.content}{event}` : "" });
  const seen = fingerprint({ ...posted, content: hasText ? posted.content : "" });
  const hasLink = /\{event_link\}/i.test(sought) && seen.includes("/events/");
  if (hasLink && !seen.includes(eventRuleOf(schedule)?.eventId ?? "")) return false;

  let from = 0;
  return sought.split(/\{event\w*\}/i).every((part) => {
    const index = seen.indexOf(part, from);
    from = index + part.length;
    return index >= 0;
  });
}

/** Discord trims text. A custom emoji may come back under its present name, or as nothing but a name. */
export function essence(text: string | null | undefined): string {
  return (text ?? "")
    .replace(/<a?(:\w+:)\d+>/g, "$1")
    .replace(/:(?!\d+:)\w+:/g, "::")
    .replace(/[\s\p{Cf}]/gu, "");
}
