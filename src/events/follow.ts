import type { UpkeepJob } from "../announcements/context.ts";

export const followEvents: UpkeepJob = async () => undefined;
