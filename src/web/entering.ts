import { enter } from "./shell/session.ts";

/** In a file of its own, which runs first, so that signing in is under way while the rest of the script starts. */
export const entering = enter();
