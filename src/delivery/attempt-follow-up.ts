import { permissionsIn } from "../access/place.ts";
import type { ClaimedFollowUp, ClaimedNotice, ClaimedStep, FollowUpResult } from "../db/follow-ups.ts";
import { onBehalfOf } from "../discord/audit.ts";
import { rows } from "../discord/components.ts";
import { ErrorCode, failedAs } from "../discord/errors.ts";
import { Lookups } from "../discord/lookups.ts";
import { createMessage, NO_PINGS } from "../discord/messages.ts";
import type { Discord } from "../discord/rest.ts";
import { noticeButtons, noticeText } from "../features/settings/notices.ts";
import { findMessage } from "./find-post.ts";
import type { ClaimContext } from "./outlet.ts";
import { judge, NONCE_WINDOW_MS } from "./retry.ts";
import { STEPS } from "./steps.ts";

export async function attemptStep(context: ClaimContext, step: ClaimedStep): Promise<FollowUpResult> {
  const { id, channelId, messageId } = step;
  const { name, needs, isAudited, call, needless } = STEPS[step.kind];
  const detail = { ...step.detail };
  try {
    await call(isAudited ? await forAuthor(context, step) : context.discord, channelId, messageId, detail);
  } catch (error) {
    if (needs && failedAs(error, "forbidden") && error.code === ErrorCode.missingPermissions) {
      return { id, status: "failed", reason: `${name}: The bot needs ${permissionsIn(channelId, needs)}.` };
    }
    if (!needless?.(error)) return { ...afterError(context, step, error, `${name}: `), detail };
  }
  return { id, status: "done" };
}

function forAuthor({ discord, now }: ClaimContext, { guildId, announcement }: ClaimedStep): Promise<Discord> {
  return onBehalfOf(
    { discord, lookups: new Lookups(discord, now()) },
    { guildId, userId: announcement.authorId },
    `Announcement #${announcement.id}, scheduled by`,
  );
}

export async function attemptNotice(context: ClaimContext, notice: ClaimedNotice): Promise<FollowUpResult> {
  const { id, channelId, unsureSince } = notice;
  const body = {
    content: noticeText(notice),
    components: rows(...noticeButtons(notice)),
    allowed_mentions: NO_PINGS,
  };
  const startedAt = context.now();
  try {
    // Where the log cannot be checked, a line said twice does less harm than one never said.
    const earlier =
      unsureSince !== null && startedAt - unsureSince > NONCE_WINDOW_MS
        ? await findMessage(context, { ...notice, since: unsureSince, takenIds: [] }, body)
        : undefined;
    const nonce = `n${id.toString(36)}-${notice.createdAt.toString(36)}`;
    if (typeof earlier !== "object") await createMessage(context.discord, channelId, nonce, { body });
    return { id, status: "done" };
  } catch (error) {
    const unsure = unsureSince ?? (failedAs(error, "unknown") ? startedAt : null);
    return { ...afterError(context, notice, error, ""), unsureSince: unsure };
  }
}

function afterError(
  context: ClaimContext,
  followUp: ClaimedFollowUp,
  error: unknown,
  prefix: string,
): FollowUpResult {
  const { id } = followUp;
  const verdict = judge(context, followUp, error);
  if (verdict.next === "wait") return { id, status: "pending", retryAt: verdict.at };
  if (verdict.next === "retry")
    return { id, status: "pending", retryAt: verdict.at, reason: prefix + verdict.reason };
  return { id, status: "failed", reason: prefix + verdict.reason };
}
