import { code, listed, listedUpTo, plural, sentence, timestamp, truncate } from "../../base/text.ts";
import type { Finding, RowPart } from "../../features/transfer/contents.ts";
import { PREVIEW_MINUTES, type Preview } from "../../features/transfer/import.ts";
import type { Accepted } from "../../features/transfer/review-row.ts";
import type { AcceptedTemplate } from "../../features/transfer/review-templates.ts";
import type { RowUpdate } from "../../features/transfer/review-update.ts";
import type { SheetView } from "../../features/transfer/sheet/open.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { textMessage } from "../../message/message.ts";
import { summarize, summarizeInMarkdown } from "../../message/summary.ts";
import { formatLocal } from "../../time/clock/wall-clock.ts";
import { describeComing, describeSchedule } from "../../time/describe/describe.ts";
import { importControls, ROLE_NAMES } from "./import-controls.ts";

/** The rest of a message's 2,000 characters is for the headings and the counts. */
const SHOWN_CHARACTERS = 1700;
const LINES_PER_SECTION = 8;
const LINE_CHARACTERS = 400;
const MAX_COLUMNS_NAMED = 6;

const MISSING = {
  date: "Bellman cannot tell which column has the date. Choose it below.",
  message: "Bellman cannot tell which column has the message. Choose it below.",
  channel: "The sheet does not say which channel to post in. Choose one below, or use the `channel` option.",
};

interface Section {
  heading: string;
  /** As plain text, for the file. */
  all: Finding[];
  /** The first few as markdown, where that differs. */
  first?: Finding[];
}

/** `changing` is the column whose use is being asked for. */
export function previewReply(
  preview: Preview,
  { changing, hasChanged }: { changing?: number | undefined; hasChanged?: boolean } = {},
): Reply {
  const lead =
    hasChanged && preview.stamp
      ? "⚠️ Things have changed since the preview, so nothing was imported yet.\n"
      : "";
  const shown = preview.stamp ? preview : { ...preview, accepted: [], updates: [], templates: [] };
  return { ...reviewReply(lead + headlineOf(preview), shown), components: importControls(preview, changing) };
}

export function doneReply(preview: Preview): Reply {
  const { faults } = preview;
  const headline = `✅ ${sentence(listed(effects(preview, ["imported", "updated", "restored"])))}. \`/announce list\` shows how things stand.`;
  const sections = [{ heading: "Left out", all: faults }];
  return sectionsReply(headline, sections, [], preview);
}

function headlineOf(preview: Preview): string {
  const { view, obstacles, faults, skipped, stamp } = preview;
  if (view?.missing.length) return `❌ ${view.missing.map((part) => MISSING[part]).join(" ")}`;
  if (obstacles.length > 0) return "❌ There is no room for all of this, so nothing was imported.";
  const problems = `${plural(faults.length, view ? "row" : "item")} cannot be imported`;
  if (!stamp && faults.length > 0) return `❌ ${problems}. Fix the file and import it again.`;
  if (!stamp)
    return skipped.length > 0 ? "There is nothing new to import." : "The file holds nothing to import.";
  const does = listed(effects(preview, ["adds", "updates", "restores"]));
  return faults.length > 0
    ? `❌ ${problems}. Fix the file and import it again, or press **Import the rest**, which ${does}.`
    : `**Preview:** this ${does}. Nothing changes unless you press Import within ${PREVIEW_MINUTES} minutes.`;
}

function effects(
  { accepted, templates, continued, updates, settings }: Preview,
  [add, update, restore]: string[],
): string[] {
  const counts = {
    announcement: accepted.length,
    template: templates.length,
    "template message": continued?.entry.messages.length ?? 0,
  };
  const added = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : []));
  return [
    added.length > 0 && `${add} ${listed(added)}`,
    updates.length > 0 && `${update} ${plural(updates.length, "announcement")}`,
    settings.lines.length > 0 && `${restore} the settings`,
  ].filter((effect) => effect !== false);
}

function columnNotes({ columns }: SheetView): string[] {
  const name = ({ title, letter }: SheetView["columns"][number]): string =>
    title ? code(title, 24) : `column ${letter}`;
  const read = columns.flatMap((column) =>
    column.role && column.role !== "id" ? `${ROLE_NAMES[column.role]} from ${name(column)}` : [],
  );
  const unread = columns.filter(({ role }) => !role);
  const notes = [
    read.length > 0 && `It takes the ${listed(read)}.`,
    unread.length > 0 && `Not read: ${listedUpTo(MAX_COLUMNS_NAMED, unread, name)}.`,
  ].filter((note) => note !== false);
  return notes.length > 0 ? [notes.join(" ")] : [];
}

function reviewReply(headline: string, preview: Preview): Reply {
  const { view, notes } = preview;
  return sectionsReply(
    headline,
    sectionsOf(preview),
    [...(view ? columnNotes(view) : []), ...notes],
    preview,
  );
}

/** Shows the start of each part of a review. If that is not all of it, the whole is attached. */
function sectionsReply(
  headline: string,
  given: readonly Section[],
  remarks: readonly string[],
  review: Preview,
): Reply {
  const notes = remarks.map((note) => `ℹ️ ${note}`);
  const sections = given.filter(({ all }) => all.length > 0);
  let room = SHOWN_CHARACTERS - [headline, ...notes].join("\n").length;
  let isWhole = true;

  const lines = sections.flatMap(({ heading, all, first = all.slice(0, LINES_PER_SECTION) }) => {
    const shown: string[] = [];
    for (const { label, text } of first) {
      const line = `- ${label}: ${text}`;
      if (line.length > Math.min(room, LINE_CHARACTERS)) break;
      room -= line.length + 1;
      shown.push(line);
    }
    const hidden = all.length - shown.length;
    isWhole &&= hidden === 0;
    return [`**${heading}**`, ...shown, ...(hidden > 0 ? [`- …${hidden} more in the attached file`] : [])];
  });
  const reply = say(headline, ...lines, ...notes);
  return isWhole
    ? reply
    : { ...reply, uploads: [{ name: "import-report.txt", data: report(sections, review) }] };
}

function sectionsOf(preview: Preview): Section[] {
  const { obstacles, faults, warnings, accepted, updates, templates, continued, settings, skipped } = preview;
  const counted = ({ entry: { label, messages, open } }: AcceptedTemplate): Finding => ({
    label,
    text: plural(messages.length, "message") + (open ? ", open to `/random`" : ""),
  });
  return [
    { heading: "Problems", all: [...obstacles, ...faults] },
    { heading: "⚠️ Check these", all: warnings },
    {
      heading: "New announcements",
      all: accepted.map((each) => describe(each, false)),
      first: accepted.slice(0, LINES_PER_SECTION).map((each) => describe(each, true)),
    },
    {
      heading: "Updates",
      all: updates.map((each) => describeUpdate(each, false)),
      first: updates.slice(0, LINES_PER_SECTION).map((each) => describeUpdate(each, true)),
    },
    { heading: "New templates", all: templates.map(counted) },
    { heading: "Added to a template", all: continued ? [counted(continued)] : [] },
    {
      heading: "Settings",
      all: settings.lines.length > 0 ? [{ label: "It sets", text: listed(settings.lines) }] : [],
    },
    { heading: "Skipped", all: skipped },
  ];
}

function describe({ entry, proposal }: Accepted, asMarkdown: boolean): Finding {
  const { schedule, nextRunAt, status, channelId } = proposal.after;
  const next =
    nextRunAt !== null &&
    (asMarkdown ? timestamp(nextRunAt) : `${formatLocal(nextRunAt, schedule.zone)} (${schedule.zone})`);
  const parts = [
    schedule.rule.kind !== "once" && `${truncate(describeComing(schedule, (nextRunAt ?? 1) - 1), 120)},`,
    status === "paused" ? "paused" : `${schedule.rule.kind === "once" ? "" : "next "}${next}`,
    `· <#${channelId}> ·`,
    summaryOf(entry, asMarkdown),
    entry.message?.embeds.some(({ image }) => image) && "🖼️",
  ];
  return { label: entry.label, text: parts.filter(Boolean).join(" ") };
}

function describeUpdate({ entry, before, parts, proposal }: RowUpdate, asMarkdown: boolean): Finding {
  const { schedule, channelId, maxSends } = proposal.after;
  const { rule, zone } = schedule;
  const news: Record<RowPart, () => string> = {
    timing: () =>
      rule.kind === "once"
        ? asMarkdown
          ? timestamp(rule.at)
          : formatLocal(rule.at, zone)
        : truncate(describeSchedule(schedule), 80),
    channel: () => `<#${channelId}>`,
    message: () => summaryOf(entry, asMarkdown),
    sends: () => (maxSends ? `${plural(maxSends, "post")} in all` : "no limit on posts"),
    paused: () => "",
  };
  return {
    label: entry.label,
    text: `#${before.id} becomes ${parts.map((part) => news[part]()).join(" · ")}`,
  };
}

function summaryOf({ message, template }: Accepted["entry"], asMarkdown: boolean): string {
  return (asMarkdown ? summarizeInMarkdown : summarize)(
    message ?? textMessage(`template ${template?.name}`),
    40,
  );
}

function report(sections: readonly Section[], { channels }: Preview): Blob {
  const names = new Map(channels.map(({ id, name }) => [id, `#${name}`]));
  const text = sections
    .map(({ heading, all }) => [heading, ...all.map(({ label, text }) => `${label}: ${text}`)].join("\n"))
    .join("\n\n")
    // Discord draws no mentions in a file. One in backticks is there to be copied.
    .replace(/(?<!`)<#(\d+)>/g, (mention, id: string) => names.get(id) ?? mention);
  return new Blob([text, "\n"], { type: "text/plain" });
}
