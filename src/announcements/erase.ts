import type { UpkeepJob } from "./context.ts";

export const forgetRemovedGuilds: UpkeepJob = async () => undefined;
