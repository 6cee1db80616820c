import { openFile } from "../../../src/features/transfer/open-file.ts";

const now = Date.parse("2027-01-13T12:00:00Z");
const facts = {
  name: "plan.csv",
  now,
  zone: "UTC",
  isZoneChosen: false,
  channels: [{ id: "1", name: "general" }],
};

/** Reads a file as an import does, before anything is looked up. */
export function readFile(file, choices = {}, more = {}) {
  const context = { now, caller: { guildId: "1" } };
  return openFile(context, { bytes: Buffer.from(file), facts: { ...facts, ...more } }, choices);
}

/** Each row's time in UTC, channel and text, or its fault. */
export async function posts(...given) {
  const { contents } = await readFile(...given);
  return contents.rows.map(({ text, schedule, channel, message }) => {
    if (text || schedule.message) return text ?? schedule.message;
    return `${new Date(schedule.rule.at).toISOString().slice(0, 16)} ${channel.name ?? channel.id} ${message.content}`;
  });
}
