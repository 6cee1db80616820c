import type { UpkeepJob } from "./context.ts";

export const dropAbandonedDrafts: UpkeepJob = async () => undefined;
