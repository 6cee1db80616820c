import { commands } from "../commands/registry.ts";
import { AskingRouter } from "../interactions/questions.ts";

export const router = new AskingRouter(commands);
