// Finding words in messages as a person reads them: in any order, whatever their case, accents or markdown.

import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Sight } from "./announcements/sight.ts";
import { isRunInSight } from "./announcements/sight.ts";
import { IN_ORDER } from "./rotations.ts";
import { firstWords, instantOf, table } from "./sql.ts";

export interface Search {
  /** All of it, which may be the start of an id. */
  typed: string;
  /** Each must be in the text, or else one of the `ids` that it names must be mentioned there. */
  words: { text: string; ids: string[] }[];
  now: Instant;
}

/** The message that has the words. `at` is the post whose own text it is, and `entryId` a template's message. */
export interface Found {
  words: string;
  at: Instant | null;
  entryId: number | null;
  /** Its place in the template, from 1. */
  entry: number | null;
}

const TEXTS = `strict $.** ? (@.type() == "object").keyvalue() ? (@.key like_regex "^(content|title|description|name|value|text|label)$").value`;
/** Accents, markdown's marks, and the digits inside tags, which nobody sees. */
const UNSEEN = String.raw`[\u0300-\u036f*_~|\\\u0060]|<(t:|@[&!]?|#)\d+(:\w)?>|:\d+>`;

function folded(text: SQL): SQL {
  const bare = sql`regexp_replace(lower(normalize(${text}, NFKD)), ${UNSEEN}, '', 'g')`;
  return sql`translate(replace(${bare}, 'ß', 'ss'), 'øØłŁđĐı’', 'oollddi' || chr(39))`;
}

/** The first of `pieces` that has every word. They are rows of a message, a time, and an entry's id and place. `names` go with each. */
function firstWith({ words }: Search, pieces: SQL, names: SQL): SQL<Found | null> {
  return sql`(
    select jsonb_build_object('words', ${firstWords(sql`piece.message`)}, 'at', piece.at, 'entryId', piece.entry_id, 'entry', piece.entry)
    from (${pieces}) piece (message, at, entry_id, entry),
      lateral (select concat_ws(' ', string_agg(t #>> '{}', ' '), ${names}) as raw
        from jsonb_path_query(piece.message, ${TEXTS}::jsonpath, '{}', true) t) written,
      lateral (select ${folded(sql`raw`)} as plain offset 0) seen
    where not exists (
      select from ${table("word", { text: "text", ids: "jsonb" }, words)}, ${folded(sql`word.text`)} wanted
      where case wanted when '' then strpos(raw, word.text) else strpos(plain, wanted) end = 0
        and not exists (select from jsonb_array_elements_text(word.ids) where strpos(raw, value) > 0))
    limit 1)`;
}

function entriesOf(templateId: SQL): SQL {
  return sql`(select m.message, null::jsonb, m.id, row_number() over (order by ${IN_ORDER}) from template_messages m where m.template_id = ${templateId} order by ${IN_ORDER})`;
}

/** Of a row of `scheduled_messages`. A past post that had its own text, or was mended, counts for those who can view where it went. */
export function foundInAnnouncement(search: Search, sight: Sight | undefined): SQL<Found | null> {
  const pieces = sql`
    select scheduled_messages.message, null::jsonb, null::int, null::bigint where scheduled_messages.message is not null
    union all ${entriesOf(sql`scheduled_messages.template_id`)}
    union all select jsonb_build_object('content', e -> 'text'), e -> 'from', null, null
      from jsonb_path_query(scheduled_messages.schedule, '$.exceptions[*] ? (exists(@.text) && @.to > $now)',
        ${JSON.stringify({ now: search.now })}::jsonb, true) e
    union all select coalesce(snapshot -> 'message', jsonb_build_object('content', own_text)), to_jsonb(${instantOf(sql`due_at`)}), null, null
      from runs where announcement_id = scheduled_messages.id and (own_text is not null or post is not null and reason is not null)
        and ${isRunInSight(sight)}`;
  const names = sql`scheduled_messages.schedule #>> '{rule,name}', scheduled_messages.options #>> '{thread,name}',
    scheduled_messages.options #>> '{forum,title}', (select name from templates where id = scheduled_messages.template_id)`;
  return firstWith(search, pieces, names);
}

/** Of a row of `templates`. */
export function foundInTemplate(search: Search): SQL<Found | null> {
  return firstWith(search, entriesOf(sql`templates.id`), sql`templates.name`);
}
