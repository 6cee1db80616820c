import { plural, timestamp, truncate } from "../../base/text.ts";
import type { Finding } from "../../features/transfer/contents.ts";
import type { Accepted, Review } from "../../features/transfer/review.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { textMessage } from "../../message/message.ts";
import { summarize, summarizeInMarkdown } from "../../message/summary.ts";
import { describeSchedule } from "../../time/describe.ts";
import { formatLocal } from "../../time/wall-clock.ts";

/** The rest of a message's 2,000 characters is for the headings and the counts. */
const SHOWN_CHARACTERS = 1700;
const LINES_PER_SECTION = 8;
const LINE_CHARACTERS = 400;

interface Section {
  heading: string;
  /** As plain text, for the file. */
  all: Finding[];
  /** The first few as markdown, where that differs. */
  first?: Finding[];
}

/** Shows the start of each part of a review. If that is not all of it, the whole is attached. */
export function reviewReply(headline: string, review: Review): Reply {
  const notes = review.notes.map((note) => `ℹ️ ${note}`);
  const sections = sectionsOf(review).filter(({ all }) => all.length > 0);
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

function sectionsOf({ faults, warnings, accepted, templates, skipped }: Review): Section[] {
  return [
    { heading: "Faults", all: faults },
    { heading: "⚠️ Check these", all: warnings },
    {
      heading: "New announcements",
      all: accepted.map((each) => describe(each, false)),
      first: accepted.slice(0, LINES_PER_SECTION).map((each) => describe(each, true)),
    },
    {
      heading: "New templates",
      all: templates.map(({ label, messages }) => ({ label, text: plural(messages.length, "message") })),
    },
    { heading: "Skipped", all: skipped },
  ];
}

function describe({ entry, row }: Accepted, asMarkdown: boolean): Finding {
  const { schedule, nextRunAt, status, channelId } = row;
  const next =
    nextRunAt !== null &&
    (asMarkdown ? timestamp(nextRunAt) : `${formatLocal(nextRunAt, schedule.zone)} (${schedule.zone})`);
  const summary = asMarkdown ? summarizeInMarkdown : summarize;
  const parts = [
    schedule.rule.kind !== "once" && `${truncate(describeSchedule(schedule), 80)},`,
    status === "paused" ? "paused" : `${schedule.rule.kind === "once" ? "" : "next "}${next}`,
    `· <#${channelId}> ·`,
    summary(entry.message ?? textMessage(`template ${entry.template?.name}`), 40),
  ];
  return { label: entry.label, text: parts.filter(Boolean).join(" ") };
}

function report(sections: readonly Section[], { channels }: Review): Blob {
  const names = new Map(channels.map(({ id, name }) => [id, `#${name}`]));
  const text = sections
    .map(({ heading, all }) => [heading, ...all.map(({ label, text }) => `${label}: ${text}`)].join("\n"))
    .join("\n\n")
    // Discord draws no mentions in a file. One in backticks is there to be copied.
    .replace(/(?<!`)<#(\d+)>/g, (mention, id: string) => names.get(id) ?? mention);
  return new Blob([text, "\n"], { type: "text/plain" });
}
