// What a person can ask of a plan. Every door turns its input into one of these.

import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Columns, Update } from "../../db/announcements/writes.ts";
import type { Run } from "../../db/runs/history.ts";
import type { Withdrawing } from "../../db/runs/withdraw.ts";
import type { Expected, Write } from "../../db/save.ts";
import type { Undo } from "../../db/schema/announcements.ts";
import type { Template } from "../../db/templates.ts";
import type { Message, StoredFile } from "../../message/message.ts";
import type { PostMove } from "../../time/edit/shift.ts";
import type { Period, Schedule } from "../../time/schedule/schedule.ts";
import type { Plan } from "./create.ts";
import type { Edit } from "./edit.ts";
import type { Effects } from "./effects.ts";

export type Change =
  | ({ kind: "create" } & Plan)
  | ({ kind: "edit" } & Edit)
  /** Posts by their usual times, or all that lie in some periods. */
  | { kind: "skip"; froms: readonly Instant[] }
  | { kind: "skip"; periods: readonly Period[] }
  /** It begins now, or at `from`. With `until`, it goes on by itself with its first post from then on. */
  | { kind: "pause"; from?: Instant | undefined; until?: Instant | undefined }
  /** It goes on from now, or with the same rule from `from`. A `schedule` replaces the old one, and `edit` is made with it. */
  | { kind: "resume"; schedule?: Schedule | undefined; from?: Instant | undefined; edit?: Edit }
  | { kind: "cancel" }
  /** Lets pass all that has fallen due and is not out. */
  | { kind: "leave-out" }
  /** For good: its history and its files go too. */
  | { kind: "delete" }
  /** Takes back the change that made this revision. */
  | { kind: "undo"; revision: number }
  | ({ kind: "send" } & Sending);

/** An extra post: another go at a run that did not get through, or the message of a coming post, by default the next. */
export interface Sending {
  again?: Run | undefined;
  /** The coming post's time. */
  at?: Instant | undefined;
  /** The message of its template that the caller saw. A rotation moves on with no new revision. */
  entry?: number | undefined;
}

/** What one kind of change would set. `propose` does all that the kinds have in common. */
export interface Intent {
  set: Columns;
  /** Completes "#12 … by @someone", and `details` follow that. */
  deed: string;
  details?: string;
  /** Holding posts back takes no right to make them, and nor does taking back one's own hold. */
  lets?: "stop" | "restart" | undefined;
  /** A template that it is newly linked to. */
  template?: Template | undefined;
  expected?: Pick<Expected, "nextRunAt" | "sendCount">;
  withdraw?: Withdrawing | undefined;
  missed?: Update["missed"];
  /** Set where every post is moved as this one is. */
  move?: PostMove | undefined;
  /** It gives a new rule, which can drop a post that nobody named. */
  isNewRule?: boolean;
  warnings?: string[];
}

/** A change that has passed every check, and what would result. Nothing is stored until it is given to `save`. */
export interface Proposal<Subject = Announcement> {
  after: Subject;
  warnings: string[];
  /** Worked out when it is asked for, since an import of hundreds has no use for it. */
  effects?: () => Effects;
  /** What an extra post would be. */
  sends?: { message: Message; entry: number | undefined };
  /** What must be agreed to first. */
  question?:
    | {
        key: string;
        text: string;
        /** The posts could stay as they are, with the new rule after them. */
        mayFollow?: boolean;
      }
    | undefined;
  write: Write;
  /** Files that may be needed no longer once it is saved. */
  releases: StoredFile[];
}

/** What was read once for a list of proposals, so that none of them asks Postgres. `save` then checks the limit. */
export interface Known {
  isImport?: boolean;
  others: readonly Announcement[];
  templates?: readonly Template[];
  undos?: ReadonlyMap<number, Undo | null> | undefined;
}

/** Whether this very request has made its change already, having been delivered twice. */
export function isRepeated({ requestKey }: Context, { lastChange }: Announcement): boolean {
  return lastChange?.requestKey === requestKey;
}
