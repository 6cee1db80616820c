// Decides which column is what, from its heading and from what it holds.
import { type Heading, ROLES, type Role } from "./headings.ts";
import { type CellKind, TIMING_KINDS } from "./kinds.ts";

export interface Column {
  index: number;
  /** Empty if it has none. */
  title: string;
  heading: Heading;
  /** Its first few cells that hold anything. */
  samples: string[];
  kind: CellKind | undefined;
}

/** The column of each role. No column has two. */
export type Roles = Partial<Record<Role, number>>;

const TIMING_ROLES: readonly Role[] = ["when", "date", "time"];
const PLATFORM =
  /^\s*(?:all|discord|insta|ig|face|fb|twitter|x|tik ?tok|linked ?in|you ?tube|pinterest|threads|blue ?sky|mastodon|reddit|twitch|blog|web|e-?mail|newsletter|social)(?:gram|book|site)?(?:$|[ ,/;&(])/i;
/** These are taken on their heading's word alone. */
const AS_HEADED: readonly Role[] = ["id", "template", "paused", "sends", "zone", "repeat"];

/** `hasChannel` says that the moderator has named a channel for the sheet. */
export function assignRoles(columns: readonly Column[], hasChannel: boolean): Roles {
  const roles: Roles = {};
  const free = (): Column[] => columns.filter(({ index }) => !Object.values(roles).includes(index));
  const headed = (role: Role): Column[] =>
    ranked(free().filter(({ heading }) => heading.roles.includes(role)));
  const unnamed = (...kinds: (CellKind | undefined)[]): Column[] =>
    free().filter(
      ({ heading, kind, samples }) =>
        heading.roles.length === 0 && !heading.isAside && samples.length > 0 && kinds.includes(kind),
    );
  const take = (role: Role, column: Column | undefined): void => {
    if (column) roles[role] = column.index;
  };

  for (const role of AS_HEADED) take(role, headed(role)[0]);
  Object.assign(roles, timingRoles(free()), { ...roles });

  // A column of "general" and "events" under another heading may be topics, so the option goes before it.
  const guessed = unnamed("channel").filter(({ title }) => !hasChannel || title === "");
  const channels = [...headed("channel").filter((column) => !isPlatforms(column)), ...guessed];
  take("channel", channels.find(({ kind }) => kind === "channel") ?? channels[0]);

  const pictures = [...unnamed("image"), ...headed("link").filter(({ kind }) => kind === "image")];
  take("image", headed("image").find(isAddresses) ?? pictures[0]);
  take("link", headed("link").find(isAddresses) ?? unnamed("link").find(({ title }) => title === ""));

  const message = bestMessage(headed("message"));
  const [title] = headed("title");
  // Beside a message, a title is the planner's own label. Beside a description, it is half of the post.
  if (message?.heading.strength === 1) take("title", title);
  take("message", message);
  if (!message && roles.template === undefined)
    take("message", title ?? likeliestText(unnamed("text", undefined)));
  return roles;
}

/** Gives a column another role, or none. The column that had the role loses it. */
export function withRole(roles: Roles, index: number, role: Role | undefined): Roles {
  const others = ROLES.filter((each) => roles[each] !== undefined && roles[each] !== index);
  return { ...Object.fromEntries(others.map((each) => [each, roles[each]])), ...(role && { [role]: index }) };
}

function timingRoles(columns: readonly Column[]): Roles {
  const candidates = ranked(columns.filter((column) => timingRole(column) !== undefined));
  const pick = (role: Role): Column | undefined => {
    const all = candidates.filter((column) => timingRole(column) === role);
    // Dates that can be read come first, and weekdays last: even a date that is refused says more.
    const tiers = [
      all.filter(({ kind }) => TIMING_KINDS.includes(kind)),
      all.filter(({ kind, heading }) => kind !== "day" && !heading.roles.includes("message")),
      all.filter(({ kind }) => kind === "day"),
    ];
    const [best, rival] = tiers.find((tier) => tier.length > 0) ?? [];
    // Nothing tells "Announced" from "Launched", so the moderator is asked.
    const isTied =
      best && rival && role !== "time" && best.heading.strength < 3 && compare(best, rival) === 0;
    return isTied ? undefined : best;
  };
  let [when, date, time] = TIMING_ROLES.map(pick);
  const isDated = (column: Column | undefined): boolean =>
    column?.kind === "moment" || column?.kind === "date";
  if (when?.kind === "repeat" && isDated(date)) return indexes({ repeat: when, date, time });
  // A form's "Timestamp" says when the row was written.
  if (isDated(when) && isDated(date) && (time || date?.kind === "moment") && when?.heading.rank)
    when = undefined;
  else if (when && date?.heading.strength !== 3) date = undefined;
  if ((when ?? date)?.kind === "moment" && time?.heading.strength === 0) time = undefined;
  return indexes({ when, date, time });
}

/** What it holds decides, so "Posting time" can be a date and a time. */
function timingRole({ heading, kind }: Column): Role | undefined {
  const named = heading.roles.find((role) => TIMING_ROLES.includes(role));
  const holdsTimes = TIMING_KINDS.includes(kind);
  if (heading.isAside || (!named && (!holdsTimes || heading.strength === 3))) return undefined;
  if (kind === "time") return "time";
  if (!holdsTimes || named === "when") return named;
  return kind === "repeat" ? "when" : "date";
}

function bestMessage(candidates: readonly Column[]): Column | undefined {
  // "Post" can number the rows, and "Content" can say "Video".
  const worded = candidates.filter(
    ({ kind, samples, heading }) =>
      samples.length > 0 &&
      (heading.strength === 3
        ? kind !== "number"
        : kind === undefined || !["number", "day", ...TIMING_KINDS].includes(kind)),
  );
  const [best] = worded;
  if (!best)
    return candidates.find(
      ({ heading, kind }) => heading.strength === 3 && (heading.rank === 0 || kind !== "number"),
    );
  const forDiscord = worded.find(({ heading }) => heading.strength === 2 && heading.rank === 0);
  if (best.heading.strength === 3 && best.heading.rank === 0) return best;
  return forDiscord ?? longest(worded.filter(({ heading }) => heading.strength > 1)) ?? best;
}

/** With no headings, two columns of text may be one message that was cut at a comma. The moderator is asked. */
function likeliestText(columns: readonly Column[]): Column | undefined {
  if (columns.some(({ title }) => title !== "")) return longest(columns);
  const [first, second] = columns.filter(
    ({ samples }, at) => at === 0 || !samples.every((cell) => cell.startsWith(" ")),
  );
  return first && first.samples.length > (second?.samples.length ?? 0) ? first : undefined;
}

/** A content calendar's "Channel" is often Instagram or TikTok. */
function isPlatforms({ kind, samples }: Column): boolean {
  return kind !== "channel" && samples.length > 0 && samples.every((cell) => PLATFORM.test(cell));
}

function isAddresses({ samples }: Column): boolean {
  return samples.some((cell) => /^\s*(?:https?:\/\/|www\.)/i.test(cell)) || samples.length === 0;
}

function longest(columns: readonly Column[]): Column | undefined {
  const size = ({ samples }: Column): number => samples.join("").length;
  return columns.toSorted((a, b) => size(b) - size(a))[0];
}

function ranked(columns: readonly Column[]): Column[] {
  return columns.toSorted(compare);
}

function compare({ heading: a }: Column, { heading: b }: Column): number {
  return b.strength - a.strength || a.rank - b.rank;
}

function indexes(columns: Partial<Record<Role, Column | undefined>>): Roles {
  return Object.fromEntries(
    Object.entries(columns).flatMap(([role, column]) => (column ? [[role, column.index]] : [])),
  );
}
