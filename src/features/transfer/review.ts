// Decides what importing a file would do. It runs for the preview, and again on confirmation.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { oneLine, plural } from "../../base/text.ts";
import type { NewAnnouncement } from "../../db/announcements/insert.ts";
import { readHoldings } from "../../db/transfer.ts";
import type { Channel } from "../../discord/channels.ts";
import { checkPlan } from "../announcements/create.ts";
import { MAX_TEMPLATES } from "../templates/template-checks.ts";
import { type Contents, type Entry, type Finding, onlyRefusal, type TemplateEntry } from "./contents.ts";
import { type Directory, findTagId, openDirectory } from "./directory.ts";
import { type Identity, identify, matcher } from "./identity.ts";
import { reviewTemplates, type TemplateReview } from "./review-templates.ts";

export interface Accepted {
  /** With its channel by id. */
  entry: Entry;
  row: NewAnnouncement;
  /** Its template, if that comes with the file and so has no id here yet. */
  fresh: TemplateEntry | undefined;
}

export interface Review {
  accepted: Accepted[];
  templates: TemplateEntry[];
  /** While there is one, nothing is imported. */
  faults: Finding[];
  warnings: Finding[];
  skipped: Finding[];
  notes: string[];
  channels: Channel[];
}

interface Located extends Identity {
  entry: Entry;
  channel: Channel | Refusal;
}

export async function review(given: Context, contents: Contents): Promise<Review> {
  const directory = await openDirectory(given);
  const { db, caller, policy } = directory.context;
  const rows: (Located | Finding)[] = [];
  for (const row of contents.rows)
    rows.push("text" in row ? row : await locate(directory, row, contents.textOnly));
  const located = rows.filter((row) => "entry" in row);

  const held = await readHoldings(db, caller.guildId, {
    ids: located.flatMap(({ entry }) => entry.original?.id ?? []),
    keys: located.map(({ key }) => key),
    texts: located.map(({ entry }) => entry.message?.content ?? ""),
    templateNames: [...contents.templates, ...located.flatMap(({ entry }) => entry.template ?? [])].map(
      ({ name }) => oneLine(name).normalize(),
    ),
  });
  const storedIdOf = matcher(held.lookalikes, contents.textOnly);
  const templates = reviewTemplates(contents.templates, held.templates);
  const { faults, warnings } = templates;
  const skipped = [...templates.skipped, ...contents.passed];
  const accepted: Accepted[] = [];
  const firstLabels = new Map<string, string>();

  for (const row of rows) {
    if ("text" in row) {
      faults.push(row);
      continue;
    }
    const { entry, likeness } = row;
    const { label } = entry;
    const storedId = storedIdOf(row);
    const twin = firstLabels.get(likeness);
    if (storedId !== undefined) skipped.push({ label, text: `It is here already, as #${storedId}.` });
    else if (twin)
      warnings.push({
        label,
        text: `It has the time, channel and message of ${twin.toLowerCase()}, so it is left out.`,
      });
    else {
      const checked = await check(directory.context, row, templates).catch(onlyRefusal);
      if (checked instanceof Refusal) faults.push({ label, text: checked.message });
      else {
        firstLabels.set(likeness, label);
        accepted.push(checked.accepted);
        warnings.push(...checked.warnings.map((text) => ({ label, text })));
      }
    }
  }

  const fresh = templates.fresh.filter((each) => !each.deleted || accepted.some((row) => row.fresh === each));
  const shown = fresh.filter(({ deleted }) => !deleted);
  faults.unshift(
    ...beyondLimit("announcement", accepted.length, held.openCount, policy.maxActive),
    ...beyondLimit("template", shown.length, held.templateCount, MAX_TEMPLATES),
  );
  return {
    accepted,
    templates: fresh,
    faults,
    warnings,
    skipped,
    notes: contents.notes,
    channels: directory.channels,
  };
}

async function locate(directory: Directory, entry: Entry, textOnly: boolean): Promise<Located> {
  const channel = await directory.find(entry.channel).catch(onlyRefusal);
  const channelId = channel instanceof Refusal ? entry.channel.id : channel.id;
  return { entry, channel, ...(await identify(entry, channelId ?? "", textOnly)) };
}

async function check(
  context: Context,
  { entry, channel, key }: Located,
  templates: TemplateReview,
): Promise<{ accepted: Accepted; warnings: string[] }> {
  const { schedule, template, options, tags = [] } = entry;
  if (schedule instanceof Refusal || channel instanceof Refusal) {
    throw new Refusal(
      [schedule, channel].flatMap((part) => (part instanceof Refusal ? part.message : [])).join(" "),
    );
  }
  const source = template && templates.sourceOf(template);
  const forum = options?.forum && { ...options.forum, tagIds: tags.map((tag) => findTagId(channel, tag)) };
  const plan = {
    ...entry,
    channelId: channel.id,
    schedule,
    templateId: source?.storedId,
    options: { ...options, forum },
  };
  const { row, warnings } = await checkPlan(context, plan, source?.samples);
  return {
    accepted: {
      entry: { ...entry, channel: { id: channel.id } },
      row: { ...row, requestKey: key },
      fresh: source?.fresh,
    },
    warnings: [...entry.warnings, ...warnings],
  };
}

function beyondLimit(noun: string, added: number, held: number, limit: number): Finding[] {
  if (added === 0 || held + added <= limit) return [];
  const text = `It would add ${plural(added, noun)} to this server's ${held}, and the limit is ${limit}. Make room, or import fewer.`;
  return [{ label: "The file", text }];
}
