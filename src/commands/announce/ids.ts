// Buttons that one subcommand shows and another handles.

import * as v from "valibot";
import { customId, wholeNumber } from "../../discord/custom-id.ts";

export const editId = customId("edit", wholeNumber);
/** The announcement, the revision that the change made, and how many times in a row this has been pressed. */
export const undoId = customId("undo", wholeNumber, wholeNumber, wholeNumber);
export const endOnId = customId("end-on", wholeNumber, v.string());
