// The editor's buttons and forms. Each carries its draft's id first.
import * as v from "valibot";
import { customId, wholeNumber } from "../../discord/custom-id.ts";

export const formName = v.picklist([
  "basics",
  "embed",
  "embedExtras",
  "files",
  "buttons",
  "poll",
  "json",
  "forum",
  "ping",
  "afterPost",
  "settings",
]);
export type FormName = v.InferOutput<typeof formName>;

const draftId = v.string();
const embedIndex = wholeNumber;

export const openId = customId("draft-open", draftId, formName, embedIndex);
export const submitId = customId("draft-submit", draftId, formName, embedIndex);
export const mendId = customId("draft-mend", draftId);
/** Shows the draft again, with the embed that was chosen. */
export const showDraftId = customId("draft-show", draftId);
/** Carries how many embeds there were, so that a double click removes one. */
export const removeEmbedId = customId("draft-remove-embed", draftId, embedIndex, wholeNumber);
/** Carries the key of any question that the editor showed as a warning. */
export const confirmId = customId("draft-confirm", draftId, v.optional(v.string()));
export const discardId = customId("draft-discard", draftId);

/** Begins a draft of the announcement with this id. */
export const editorId = customId("editor", wholeNumber);

export const duplicateId = customId("duplicate", wholeNumber);
/** Takes one of the readings of a time that has several. */
export const meaningId = customId("draft-meaning", draftId, wholeNumber);
