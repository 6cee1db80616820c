import { permissionsIn } from "../access/place.ts";
import type { ChoreResult, ClaimedChore, ClaimedNotice, ClaimedStep } from "../db/chores.ts";
import type { StepKind } from "../db/schema/steps.ts";
import { rows } from "../discord/components.ts";
import { DiscordError, ErrorCode, failedAs } from "../discord/errors.ts";
import { createMessage, deletePost, NO_PINGS, pinMessage, publishMessage } from "../discord/messages.ts";
import type { Permission } from "../discord/permissions.ts";
import type { Discord } from "../discord/rest.ts";
import { noticeButtons, noticeText } from "../features/servers/notices.ts";
import type { Courier } from "./courier.ts";
import { findMessage } from "./find-post.ts";
import { judge, NONCE_WINDOW_MS } from "./retry.ts";

interface StepAction {
  name: string;
  /** What it takes in a channel that the bot can see. */
  needs?: Permission;
  call(discord: Discord, channelId: string, messageId: string): Promise<void>;
  /** Whether this error only means that there is nothing left to do. */
  needless(error: unknown): boolean;
}

const alreadyGone = (error: unknown): boolean => failedAs(error, "gone");

/** Each is safe to repeat, so an unknown outcome needs no more than another try. */
const STEPS: Record<StepKind, StepAction> = {
  publish: {
    name: "Publishing",
    needs: "Send Messages",
    call: publishMessage,
    needless: (error) => error instanceof DiscordError && error.code === ErrorCode.alreadyPublished,
  },
  pin: { name: "Pinning", needs: "Pin Messages", call: pinMessage, needless: () => false },
  replace: { name: "Deleting the previous post", call: deletePost, needless: alreadyGone },
  delete: { name: "Deleting the post", call: deletePost, needless: alreadyGone },
};

export async function attemptStep(courier: Courier, step: ClaimedStep): Promise<ChoreResult> {
  const { name, needs, call, needless } = STEPS[step.kind];
  try {
    await call(courier.discord, step.channelId, step.messageId);
  } catch (error) {
    if (needs && failedAs(error, "forbidden") && error.code === ErrorCode.missingPermissions) {
      return {
        id: step.id,
        status: "failed",
        reason: `${name}: The bot needs ${permissionsIn(step.channelId, [needs])}.`,
      };
    }
    if (!needless(error)) return afterError(courier, step, error, `${name}: `);
  }
  return { id: step.id, status: "done" };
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
