// Buttons that one subcommand shows and another handles.

import * as v from "valibot";
import { customId, wholeNumber } from "../../discord/custom-id.ts";

export const editId = customId("edit", wholeNumber);
/** Carries the revision that the change made. */
export const undoId = customId("undo", wholeNumber, wholeNumber);
export const endOnId = customId("end-on", wholeNumber, v.string());
