import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { type CustomId, customId, wholeNumber } from "../../discord/custom-id.ts";
import { getAnnouncement } from "../../features/announcements/find.ts";
import { type Handler, on, type Subcommand, subcommand } from "../../interactions/define.ts";
import type { Answer } from "../../interactions/reply.ts";
import { idOption } from "../id-option.ts";

interface ActionSpec {
  name: string;
  description: string;
  /** The states in which it makes sense, for autocomplete. */
  statuses: readonly Status[];
  handlers?: readonly Handler[];
  act(context: Context, announcement: Announcement): Answer | Promise<Answer>;
}

export interface Action extends Subcommand {
  buttonId: CustomId<[number]>;
}

/** Something done to one announcement, as a subcommand that takes its `id` and as a button. */
export function action({ statuses, act, handlers = [], ...spec }: ActionSpec): Action {
  const guards = [requireModerator];
  const buttonId = customId(spec.name, wholeNumber);
  const run = async (context: Context, id: number): Promise<Answer> =>
    act(context, await getAnnouncement(context, id));
  const command = subcommand({
    ...spec,
    example: "id: 1",
    guards,
    options: { id: idOption(statuses) },
    handlers: [on(buttonId, { guards, run: (context, [id]) => run(context, id) }), ...handlers],
    run: (context, { id }) => run(context, id),
  });
  return { ...command, buttonId };
}
