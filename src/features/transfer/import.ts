// An import is previewed, perhaps read another way, and then confirmed. Each step reads the file afresh.
import { type Context, chosenZone, readContext } from "../../access/context.ts";
import { isObject } from "../../base/json.ts";
import type { IncomingFile } from "../files/files.ts";
import { withOwnMentions } from "./backup/mentions.ts";
import { MAX_ARCHIVE_BYTES } from "./contents.ts";
import { type ChannelName, visibleChannels } from "./directory.ts";
import { digestOf } from "./identity.ts";
import { type Circumstances, type Opened, openFile, refuseOversize } from "./open-file.ts";
import { type Review, review } from "./review.ts";
import type { SheetChoices, SheetView } from "./sheet/open.ts";
import { discardHeld, type Held, hold, loadHeld, toHeld } from "./staging.ts";
import { storeImport } from "./store.ts";

const STAMP_LENGTH = 8;

export interface Choices extends SheetChoices {
  /** Add the edited rows of an export beside their announcements, instead of updating those. */
  asNew?: boolean | undefined;
}

export interface Preview extends Review {
  /** Names the file in the next steps. Undefined if there is nothing to confirm or to choose. */
  key: string | undefined;
  choices: Choices;
  /** Stands for what the preview shows. Undefined if there is nothing to confirm. */
  stamp: string | undefined;
  view: SheetView | undefined;
  notes: string[];
  /** Those that the caller can view. */
  channels: ChannelName[];
}

/** Stores no announcement. `timezone` is as typed, and `channelId` is for rows that name no channel. */
export async function previewImport(
  context: Context,
  file: IncomingFile,
  { timezone, channelId }: { timezone?: string | undefined; channelId?: string | undefined },
): Promise<Preview> {
  refuseOversize(file.name, file.size, MAX_ARCHIVE_BYTES);
  const facts: Circumstances = {
    name: file.name,
    ...(await readContext(context, await chosenZone(context, timezone))),
    isZoneChosen: Boolean(timezone),
    channels: await visibleChannels(context),
  };
  const held = await toHeld(context, facts, await file.read());
  const { preview } = await examine(context, held, { channelId });
  const { stamp, view, faults } = preview;
  const canChange = view && (view.missing.length > 0 || faults.length > 0 || view.sheets.length > 1);
  return { ...preview, key: stamp || canChange ? await hold(context, held) : undefined };
}

export async function revisePreview(context: Context, key: string, choices: Choices): Promise<Preview> {
  const { preview } = await examine(context, await loadHeld(context, key, isImport), choices);
  return { ...preview, key };
}

/**
 * Imports what the preview with this `stamp` showed, which leaves out any rows with faults. If rights, room,
 * the clock or the server have changed that since, it stores nothing, and the preview is to be shown again.
 */
export async function confirmImport(
  context: Context,
  key: string,
  choices: Choices,
  stamp: string,
): Promise<Preview & { isDone: boolean }> {
  const held = await loadHeld(context, key, isImport);
  let { preview, files } = await examine(context, held, choices);
  const isDone = preview.stamp === stamp && (await storeImport(context, preview, files));
  if (!isDone && preview.stamp === stamp) ({ preview } = await examine(context, held, choices));
  // With nothing left to import or to mend, another import has brought it all meanwhile.
  const isOver =
    isDone ||
    (!preview.stamp &&
      preview.faults.length + preview.obstacles.length === 0 &&
      !preview.view?.missing.length);
  if (isOver) await discardHeld(context, key);
  return { ...preview, key: isOver ? undefined : key, isDone };
}

export { discardHeld as discardPreview, PREVIEW_MINUTES } from "./staging.ts";

async function examine(
  context: Context,
  held: Held<Circumstances>,
  choices: Choices,
): Promise<{ preview: Preview; files: Opened["files"] }> {
  const { channels } = held.facts;
  const { view, files, ...opened } = await openFile(context, held, choices);
  const contents = await withOwnMentions(context, opened.contents, channels);
  const outcome = await review(context, contents, channels, choices.asNew ?? false);
  const stamp = await stampOf(outcome);
  return {
    preview: { ...outcome, key: undefined, choices, stamp, view, notes: contents.notes, channels },
    files,
  };
}

async function stampOf({
  accepted,
  updates,
  templates,
  continued,
  settings,
  obstacles,
}: Review): Promise<string | undefined> {
  const shown = [
    ...accepted.map(({ entry, proposal: { after } }) => [
      entry.label,
      after.channelId,
      after.templateId,
      entry.message?.content,
    ]),
    ...updates.map(({ entry, before, proposal }) => [
      entry.label,
      before.id,
      before.revision,
      entry.message?.content,
      proposal.question?.key,
    ]),
    ...[...templates, ...(continued ? [continued] : [])].map(({ entry }) => entry.label),
    ...settings.lines,
  ];
  if (shown.length === 0 || obstacles.length > 0) return undefined;
  return (await digestOf(JSON.stringify(shown))).slice(0, STAMP_LENGTH);
}

function isImport(facts: unknown): facts is Circumstances {
  return isObject(facts) && "channels" in facts;
}
