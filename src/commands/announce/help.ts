import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import { button, rows } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import {
  type Command,
  isSlashCommand,
  on,
  type SlashCommand,
  type Subcommand,
  subcommand,
  subcommandsOf,
} from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";

const pageId = customId("help", v.string());
const guards = [requireModerator];

const JOBS_PAGE = "jobs";

const JOBS: [job: string, ...lines: string[]][] = [
  ["Post once", "/announce once time: friday 6pm channel: #general message: Doors are open"],
  ["Repeat", "/announce every repeat: thursday at 20:00 channel: #general message: Raid night"],
  ["Move or skip one post", "/announce edit id: 1 when: 9pm", "/announce skip id: 1"],
  ["Pause for the holidays", "/announce pause id: 1 until: 7 january"],
  ["A poll, an embed or buttons", "/announce compose"],
  [
    "A countdown",
    "/announce every repeat: day at 9am channel: #general message: {countdown:2027-12-25} days to go",
  ],
  [
    "A question of the day",
    "/announce-template save name: questions list: (a text file)",
    "/announce-template schedule name: questions when: every day at 9am channel: #general loop: false thread: Question {count}",
  ],
  ["See the whole plan", "/announce calendar"],
];

/** One screen of jobs, with a page for each command behind it. Takes the commands as a function, since it is one of them. */
export function help(allCommands: () => readonly Command[]): Subcommand {
  return subcommand({
    name: "help",
    description: "Show how to do the usual jobs, and every command",
    guards,
    options: {},
    run: ({ origin }) => page(allCommands(), JOBS_PAGE, origin),
    handlers: [
      on(pageId, {
        guards,
        opening: "update",
        run: ({ origin }, [name]) => page(allCommands(), name, origin),
      }),
    ],
  });
}

function page(commands: readonly Command[], shown: string, origin: string): Reply {
  const pages = commands.filter(isSlashCommand);
  const command = pages.find(({ name }) => name === shown);
  if (!command) {
    const fields = JOBS.map(([name, ...lines]) => ({
      name,
      value: lines.map((line) => `\`${line}\``).join("\n"),
    }));
    const description = `Only you see Bellman's replies, and most have **Undo**. \`/announce list\` shows the numbers for \`id\`. [The guide](${origin}/guide/) has pictures.`;
    return {
      embeds: [{ title: "What would you like to do?", description, fields }],
      components: rows(button("All commands", pageId.with("announce"))),
    };
  }
  return {
    embeds: [{ title: command.description, description: entries(command).join("\n") }],
    components: rows(
      button("Back", pageId.with(JOBS_PAGE)),
      ...pages.map(({ name }) => button(`/${name}`, pageId.with(name), { disabled: name === shown })),
    ),
  };
}

function entries(command: SlashCommand | Subcommand): string[] {
  return subcommandsOf(command).map(
    ([path, { description, example }]) =>
      `**/${path}** · ${description}${example ? `\n> \`/${path} ${example}\`` : ""}`,
  );
}
