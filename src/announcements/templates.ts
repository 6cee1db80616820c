import type { UpkeepJob } from "./context.ts";

export const dropDeletedTemplates: UpkeepJob = async () => undefined;
