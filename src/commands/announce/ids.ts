// Buttons that one subcommand shows and another handles.

import * as v from "valibot";
import { customId, wholeNumber } from "../../discord/custom-id.ts";

export const editId = customId("edit", wholeNumber);
/** Carries the revision that the change made. */
/** The announcement, its revision, and how many times in a row this has been pressed. */
export const undoId = customId("undo", wholeNumber, wholeNumber, wholeNumber);
export const endOnId = customId("end-on", wholeNumber, v.string());
