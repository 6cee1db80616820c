import { permissionsIn } from "../access/place.ts";
import type { ChoreResult, ClaimedChore, ClaimedNotice, ClaimedStep } from "../db/chores.ts";
import { onBehalfOf } from "../discord/audit.ts";
import { rows } from "../discord/components.ts";
import { ErrorCode, failedAs } from "../discord/errors.ts";
import { Lookups } from "../discord/lookups.ts";
import { createMessage, NO_PINGS } from "../discord/messages.ts";
import type { Discord } from "../discord/rest.ts";
import { noticeButtons, noticeText } from "../features/servers/notices.ts";
import type { Courier } from "./courier.ts";
import { findMessage } from "./find-post.ts";
import { judge, NONCE_WINDOW_MS } from "./retry.ts";
import { STEPS } from "./steps.ts";

export async function attemptStep(courier: Courier, step: ClaimedStep): Promise<ChoreResult> {
  const { id, channelId, messageId } = step;
  const { name, needs, isAudited, call, needless } = STEPS[step.kind];
  const detail = { ...step.detail };
  try {
    await call(isAudited ? await forAuthor(courier, step) : courier.discord, channelId, messageId, detail);
  } catch (error) {
    if (needs && failedAs(error, "forbidden") && error.code === ErrorCode.missingPermissions) {
      return { id, status: "failed", reason: `${name}: The bot needs ${permissionsIn(channelId, needs)}.` };
    }
    if (!needless?.(error)) return { ...afterError(courier, step, error, `${name}: `), detail };
  }
  return { id, status: "done" };
}

function forAuthor({ discord, now }: Courier, { guildId, announcement }: ClaimedStep): Promise<Discord> {
  return onBehalfOf(
    { discord, lookups: new Lookups(discord, now()) },
    { guildId, userId: announcement.authorId },
    `Announcement #${announcement.id}, scheduled by`,
  );
}

export async function attemptNotice(courier: Courier, notice: ClaimedNotice): Promise<ChoreResult> {
  const { id, channelId, unsureSince } = notice;
  const body = {
    content: noticeText(notice),
    components: rows(...noticeButtons(notice)),
    allowed_mentions: NO_PINGS,
  };
  const startedAt = courier.now();
  try {
    // Where the log cannot be checked, a line said twice does less harm than one never said.
    const earlier =
      unsureSince !== null && startedAt - unsureSince > NONCE_WINDOW_MS
        ? await findMessage(courier, { ...notice, since: unsureSince, takenIds: [] }, body)
        : undefined;
    const nonce = `n${id.toString(36)}-${notice.createdAt.toString(36)}`;
    if (typeof earlier !== "object") await createMessage(courier.discord, channelId, nonce, { body });
    return { id, status: "done" };
  } catch (error) {
    const unsure = unsureSince ?? (failedAs(error, "unknown") ? startedAt : null);
    return { ...afterError(courier, notice, error, ""), unsureSince: unsure };
  }
}

function afterError(courier: Courier, chore: ClaimedChore, error: unknown, prefix: string): ChoreResult {
  const { id } = chore;
  const verdict = judge(courier, chore, error);
  if (verdict.next === "wait") return { id, status: "pending", retryAt: verdict.at };
  if (verdict.next === "retry")
    return { id, status: "pending", retryAt: verdict.at, reason: prefix + verdict.reason };
  return { id, status: "failed", reason: prefix + verdict.reason };
}
