import { commands } from "../commands/registry.ts";
import { Router } from "../interactions/router.ts";

export const router = new Router(commands);
