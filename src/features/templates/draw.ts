// Any member can draw, so all that a draw reads is remembered, and Neon sleeps through it.

import { whyOff } from "../../access/access.ts";
import { type Context, rememberedZone } from "../../access/context.ts";
import { SECOND_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listedUpTo, plural } from "../../base/text.ts";
import { type GuildState, readSettings } from "../../db/guild-settings.ts";
import { findTemplate, listOpenTemplates, type TemplateMessage } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import type { RunFacts } from "../../message/variables.ts";
import { rotate } from "../posts/rotation.ts";
import { tidyName } from "./template-checks.ts";

const WAIT_MS = 10 * SECOND_MS;
const NAMES_SHOWN = 10;

interface Offer {
  templates: { id: number; name: string }[];
  settings: GuildState;
}

export async function openTemplateNames(context: Context, typed: string): Promise<string[]> {
  const { templates } = await recallOffer(context);
  return templates.map(({ name }) => name).filter((name) => folded(name).includes(folded(typed)));
}

/** A server's draws from one template make a shuffled rotation of their own. `{count}` is the message's number. */
export async function draw(context: Context, typed?: string): Promise<{ message: Message; facts: RunFacts }> {
  const { caller, draws, now } = context;
  const offer = await recallOffer(context);
  const off = await whyOff({ ...context, settings: async () => offer.settings });
  if (off) throw new Refusal(off, { kind: "forbidden" });
  const { id, name } = choose(offer, typed);
  const messages = await recallMessages(context, id);
  const [zone, { language }] = [await rememberedZone(context), await context.roster()];

  // Nothing is awaited from here on, so two draws at once see each other.
  const messageIds = messages.map((entry) => entry.id);
  const turn = rotate({ messageIds, seen: draws.seen(id), shuffle: true }, Math.random() * 2 ** 40);
  const index = messageIds.indexOf(turn.id ?? 0);
  const message = messages[index]?.message;
  if (!message) throw new Refusal(`${code(name)} has no messages yet.`, { kind: "not-found" });
  const waitMs = draws.takeTurn(caller.userId, now, WAIT_MS);
  if (waitMs > 0) {
    throw new Refusal(
      `You have just drawn one. Try again in ${plural(Math.ceil(waitMs / SECOND_MS), "second")}.`,
    );
  }
  draws.setSeen(id, turn.seen);
  return { message, facts: { dueAt: now, zone, language, count: index + 1 } };
}

/** A closed template is answered for just as one that does not exist. */
function choose({ templates }: Offer, typed: string | undefined): Offer["templates"][number] {
  const [chosen, rival] = templates.filter(
    ({ name }) => typed === undefined || folded(name) === folded(typed),
  );
  if (chosen && !rival) return chosen;
  const names = listedUpTo(NAMES_SHOWN, templates, ({ name }) => code(name));
  const problem = typed === undefined ? "Say which with `name`." : `There is no ${code(typed)} to draw from.`;
  throw new Refusal(
    templates.length === 0
      ? "There is nothing to draw from yet. A moderator can open a template with `/announce-template edit open: true`."
      : `${problem} This server has ${names}.`,
    { kind: "not-found", field: "name" },
  );
}

function folded(name: string): string {
  return tidyName(name).toLowerCase();
}

function recallOffer(context: Context): Promise<Offer> {
  const { guildId } = context.caller;
  return context.remember("open templates", async (db) => {
    const [templates, settings] = await Promise.all([
      listOpenTemplates(db, guildId),
      readSettings(db, guildId),
    ]);
    // All are read while Neon is awake, or a member could wake it once for each.
    for (const { id } of templates) await recallMessages(context, id);
    return { templates, settings };
  });
}

function recallMessages({ remember, caller }: Context, id: number): Promise<TemplateMessage[]> {
  return remember(`template ${id}`, async (db) => {
    const template = await findTemplate(db, caller.guildId, id);
    return template?.open && template.deletedAt === null ? template.messages : [];
  });
}
