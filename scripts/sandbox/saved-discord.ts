import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type RunningDiscord, startDiscord } from "../stand-ins/discord/stand-in.ts";
import { emptyState, type State } from "../stand-ins/discord/state.ts";

const SAVE_DELAY_MS = 100;

function load(file: string): State {
  const empty = emptyState(Date.now());
  try {
    // The empty state supplies whatever an older Bellman did not save.
    return existsSync(file) ? { ...empty, ...JSON.parse(readFileSync(file, "utf8")) } : empty;
  } catch {
    throw new Error(`${file} cannot be read. Delete ${dirname(file)} to start afresh.`);
  }
}

/** The stand-in, saved to `file` soon after each change and when it closes. */
export async function startSavedDiscord(file: string): Promise<RunningDiscord> {
  const discord = await startDiscord({ state: load(file) });
  let timer: NodeJS.Timeout | undefined;

  function save(): void {
    clearTimeout(timer);
    timer = undefined;
    // Only tests read this log, and it would grow for as long as the sandbox runs.
    discord.calls.length = 0;
    writeFileSync(`${file}.new`, JSON.stringify(discord.state));
    renameSync(`${file}.new`, file);
  }

  // The ids and keys are saved at once, since the database is about to refer to them.
  if (discord.guilds().length === 0) discord.addGuild();
  save();
  discord.onChange(() => {
    timer ??= setTimeout(save, SAVE_DELAY_MS);
  });
  const { close } = discord;
  return Object.assign(discord, { close: () => close().then(save) });
}
