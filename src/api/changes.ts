import { canonicalJson } from "../message/canonical-json.ts";
import { OPTION_NAMES } from "./schemas/options.ts";
import type { AnnouncementJson, UpdateBody } from "./schemas/scheduled.ts";
import { SHOWN_WHEN_FIELDS, WHEN_FIELDS } from "./schemas/timing.ts";

const COMPARED = [
  ...(["webhook_id", "template_id", "message_content", "max_sends", "status"] as const),
  ...(["timezone", "schedule_type", ...SHOWN_WHEN_FIELDS] as const),
  ...OPTION_NAMES,
];

/**
 * Leaves out what is so already. A client can then PUT back an object that shows both a webhook and its
 * channel, or both a pattern and its words, and the one that it changed decides.
 */
export function changesIn(body: UpdateBody, shown: AnnouncementJson): UpdateBody {
  const changes = { ...body };
  for (const name of COMPARED) {
    if (canonicalJson(body[name]) === canonicalJson(shown[name])) delete changes[name];
  }
  // Beside a webhook a channel only echoes it, but alone it means "post as the bot".
  if (body.webhook_id && body.channel_id === shown.channel_id) delete changes.channel_id;
  // A template comes before a message, as in a create.
  if (body.template_id && changes.message_content) changes.template_id = body.template_id;

  if (WHEN_FIELDS.some((name) => changes[name])) changes.schedule_type = body.schedule_type;
  // An instant that is given holds in the new zone too.
  else if (changes.timezone) changes.scheduled_at = body.scheduled_at;
  return changes;
}
