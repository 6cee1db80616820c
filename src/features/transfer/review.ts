// Decides what importing a file would do. It runs for the preview, and again on confirmation.

import type { Context } from "../../access/context.ts";
import { ifVisible } from "../../access/sight.ts";
import { Refusal } from "../../base/refusal.ts";
import { oneLine, plural } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { readHoldings } from "../../db/transfer.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import { typedText } from "../directory/names.ts";
import { MAX_TEMPLATES } from "../templates/template-checks.ts";
import { withEvents } from "./backup/reminders.ts";
import { type Contents, type Entry, type Finding, onlyRefusal } from "./contents.ts";
import { type ChannelName, type Directory, openDirectory } from "./directory.ts";
import { identify, matcher } from "./identity.ts";
import { type Accepted, type Located, reviewRow } from "./review-row.ts";
import { reviewSettings, type SettingsReview } from "./review-settings.ts";
import type { AcceptedTemplate } from "./review-templates.ts";
import { reviewTemplates, type TemplateReview } from "./review-templates.ts";
import { type RowUpdate, reviewUpdate } from "./review-update.ts";

export interface Review {
  accepted: Accepted[];
  updates: RowUpdate[];
  templates: AcceptedTemplate[];
  continued: TemplateReview["continued"];
  settings: SettingsReview;
  /** While there is one, nothing can be imported. */
  obstacles: Finding[];
  /** Rows that cannot be imported. The rest can. */
  faults: Finding[];
  warnings: Finding[];
  skipped: Finding[];
}

export async function review(
  given: Context,
  read: Contents,
  names: readonly ChannelName[],
  asNew: boolean,
): Promise<Review> {
  const directory = await openDirectory(given, names);
  const { context } = directory;
  const contents = await withEvents(context, read);
  const rows = await locateAll(directory, contents, asNew);
  const located = rows.filter((row) => "entry" in row);
  const firstRuns = new Map(
    located.map(({ entry }) => [
      entry,
      entry.schedule instanceof Refusal || contents.format !== "sheet"
        ? undefined
        : nextRun(entry.schedule, context.now),
    ]),
  );
  const held = await readHoldings(context.db, context.caller.guildId, {
    ids: located.flatMap(({ entry }) => entry.original?.id ?? []),
    keys: located.map(({ key }) => key),
    texts: located.map(({ entry }) => entry.message?.content ?? ""),
    times: [...firstRuns.values()].filter((at) => at !== undefined),
    templateNames: [...contents.templates, ...located.flatMap(({ entry }) => entry.template ?? [])].map(
      ({ name }) => oneLine(name).normalize(),
    ),
  });
  const known = { others: held.lookalikes, isImport: true };
  const storedFor = matcher(held.lookalikes, contents.format);
  const templates = await reviewTemplates(context, contents.templates, held.templates);
  const settings = await reviewSettings(directory, contents.settings);
  const { faults, continued } = templates;
  const warnings = [...templates.warnings, ...settings.warnings];
  const skipped = [...templates.skipped, ...contents.passed];
  const accepted: Accepted[] = [];
  const updates: RowUpdate[] = [];
  const firstLabels = new Map<string, string>();

  /** Returns what there is to warn of. */
  async function take(row: Located): Promise<string[]> {
    const { entry, key, likeness } = row;
    const { label } = entry;
    // A row for a hidden channel is not matched, since "here already" would tell what that channel has scheduled.
    const isBlind = row.channel instanceof Refusal && !entry.original;
    const stored = isBlind ? undefined : storedFor(row);
    if (stored) {
      const seen = await ifVisible(context, stored);
      if (seen && isEdited(entry, seen)) {
        const { update, warnings: found } = await reviewUpdate(context, row, seen, templates, known);
        if (update) updates.push(update);
        else skipped.push({ label, text: `It is here already, as #${seen.id}.` });
        return found;
      }
      if (!seen && row.channel instanceof Refusal) throw row.channel;
      skipped.push({
        label,
        text: seen ? hereAlready(entry, seen) : "It is now in a channel that you cannot view.",
      });
      return [];
    }
    const earlier = firstLabels.get(key) ?? (entry.original ? undefined : firstLabels.get(likeness));
    if (earlier)
      return [`It has the time, channel and message of ${earlier.toLowerCase()}, so it is left out.`];
    const checked = await reviewRow(context, row, templates, known);
    firstLabels.set(key, label).set(likeness, label);
    accepted.push(checked.accepted);
    const at = firstRuns.get(entry);
    const channelId = row.channel instanceof Refusal ? undefined : row.channel.id;
    const rival = held.lookalikes.find(
      (each) => each.status === "active" && each.nextRunAt === at && each.channelId === channelId,
    );
    if (!rival) return checked.warnings;
    return [
      ...checked.warnings,
      `#${rival.id} posts in that channel at the same time. If this row corrects it, cancel #${rival.id}.`,
    ];
  }

  for (const row of rows) {
    const outcome = "text" in row ? new Refusal(row.text) : await take(row).catch(onlyRefusal);
    const { label } = "text" in row ? row : row.entry;
    if (outcome instanceof Refusal) faults.push({ label, text: outcome.message });
    else warnings.push(...outcome.map((text) => ({ label, text })));
  }

  const fresh = templates.fresh.filter(
    ({ entry, proposal }) =>
      !entry.deleted || accepted.some((row) => row.proposal.after.templateId === proposal.after.id),
  );
  const shown = fresh.filter(({ entry }) => !entry.deleted);
  const obstacles = [
    ...beyondLimit("announcement", accepted.length, held.openCount, context.policy.maxActive),
    ...beyondLimit("template", shown.length, held.templateCount, MAX_TEMPLATES),
  ];
  return { accepted, updates, templates: fresh, continued, settings, obstacles, faults, warnings, skipped };
}

async function locateAll(
  directory: Directory,
  { rows, format }: Contents,
  asNew: boolean,
): Promise<(Located | Finding)[]> {
  // A row that is copied to start a new one brings its id along. The least edited is the original.
  const entries = rows
    .filter((row) => "when" in row)
    .toSorted(
      (a, b) => (b.edited?.length ?? 0) - (a.edited?.length ?? 0) || rows.indexOf(b) - rows.indexOf(a),
    );
  const originals = new Map(entries.map((entry) => [entry.original?.id, entry]));
  const located: (Located | Finding)[] = [];
  for (const row of rows) {
    if ("text" in row) {
      located.push(row);
      continue;
    }
    const isNew = row.edited && (originals.get(row.original?.id) !== row || (asNew && row.edited.length > 0));
    const entry = await withMentions(directory.context, isNew ? { ...row, original: undefined } : row);
    const channel = await directory.find(entry.channel).catch(onlyRefusal);
    const channelId = channel instanceof Refusal ? entry.channel.id : channel.id;
    located.push({ entry, channel, ...(await identify(entry, channelId ?? "", format)) });
  }
  return located;
}

/** Names that were typed into a sheet become mentions. An exported text is literal, as every stored one is. */
async function withMentions(context: Context, entry: Entry): Promise<Entry> {
  const { message, written, edited, warnings } = entry;
  if (!message || written === undefined || (edited && !edited.includes("message"))) return entry;
  const typed = await typedText(context, message.content);
  return {
    ...entry,
    message: { ...message, content: typed.text },
    warnings: [...warnings, ...typed.warnings],
  };
}

function isEdited({ original, edited = [] }: Entry, { id, status }: Announcement): boolean {
  return original?.id === id && edited.length > 0 && OPEN.includes(status);
}

function hereAlready({ original, edited = [] }: Entry, { id, status }: Announcement): string {
  if (OPEN.includes(status) || original?.id !== id || edited.length === 0)
    return `It is here already, as #${id}.`;
  return `#${id} has ended, so it is not changed. To post the row anew, empty its \`bellman_id\`.`;
}

function beyondLimit(noun: string, added: number, held: number, limit: number): Finding[] {
  if (added === 0 || held + added <= limit) return [];
  const text = `It would add ${plural(added, noun)} to this server's ${held}, and the limit is ${limit}. Make room, or import fewer.`;
  return [{ label: "The file", text }];
}
