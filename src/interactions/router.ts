import { Refusal } from "../base/refusal.ts";
import {
  type Command,
  type Guard,
  type Handler,
  isSlashCommand,
  type MessageCommand,
  type SlashCommand,
  type Subcommand,
  subcommandsOf,
  type Task,
} from "./define.ts";
import { inputOf } from "./input.ts";
import { type Autocomplete, OptionType, type Typing } from "./options.ts";
import type { CommandData, GivenOption, Interaction } from "./payload.ts";
import { InteractionType } from "./payload.ts";
import { isModal } from "./reply.ts";

export interface Suggesting {
  guards: readonly Guard[];
  autocomplete: Autocomplete;
  typing: Typing;
}

const UNKNOWN: Task = {
  guards: [],
  opening: "reply",
  run() {
    throw new Refusal(
      "Bellman does not know this command or button. If it has just been updated, its maintainer needs to run `npm run register`.",
      { kind: "not-found" },
    );
  },
};

/** Finds the definition that an interaction is meant for. */
export class Router {
  readonly #subcommands = new Map<string, { subcommand: Subcommand } & Pick<SlashCommand, "postscript">>();
  readonly #messageCommands = new Map<string, MessageCommand>();
  readonly #handlers = new Map<string, Handler>();

  constructor(commands: readonly Command[]) {
    for (const command of commands) {
      if (!isSlashCommand(command)) {
        this.#messageCommands.set(command.name, command);
        continue;
      }
      const postscript = "subcommands" in command ? command.postscript : undefined;
      for (const [path, subcommand] of subcommandsOf(command)) {
        this.#subcommands.set(path, { subcommand, postscript });
        this.#addHandlers(subcommand.handlers);
      }
    }
  }

  task(interaction: Interaction): Task {
    if (interaction.type === InteractionType.component || interaction.type === InteractionType.modalSubmit) {
      const id = interaction.data.custom_id;
      const input = inputOf(interaction);
      const task = this.#handlers.get(id.split(":")[0] ?? "")?.task(id, input) ?? UNKNOWN;
      return { ...task, written: input.written.join("\n\n") };
    }
    const { data } = interaction;
    return (data.target_id ? this.#messageTask(data, data.target_id) : this.#slashTask(data)) ?? UNKNOWN;
  }

  suggesting(data: CommandData): Suggesting | undefined {
    const { path, options } = descend(data.name, data.options);
    const subcommand = this.#subcommands.get(path)?.subcommand;
    const focused = options.find((option) => option.focused);
    const autocomplete = focused && subcommand?.options[focused.name]?.autocomplete;
    if (!subcommand || !autocomplete) return undefined;
    const others = Object.fromEntries(options.map(({ name, value }) => [name, String(value ?? "")]));
    return { guards: subcommand.guards, autocomplete, typing: { text: String(focused.value ?? ""), others } };
  }

  #slashTask({ name, options: given, resolved }: CommandData): Task | undefined {
    const { path, options } = descend(name, given);
    const found = this.#subcommands.get(path);
    if (!found) return undefined;
    const values = options.map(({ name, type, value }) => [
      name,
      type === OptionType.attachment ? (resolved.attachments[String(value)] ?? value) : value,
    ]);
    const task = found.subcommand.task(Object.fromEntries(values));
    return {
      ...task,
      async run(context) {
        const answer = await task.run(context);
        if (isModal(answer)) return answer;
        return [answer, (await found.postscript?.(context)) ?? []].flat();
      },
    };
  }

  #messageTask({ name, resolved }: CommandData, messageId: string): Task | undefined {
    const command = this.#messageCommands.get(name);
    if (!command) return undefined;
    const { guards, run } = command;
    return { guards, opening: "reply", run: (context) => run(context, resolved.messages[messageId]) };
  }

  #addHandlers(handlers: readonly Handler[] = []): void {
    for (const handler of handlers) {
      if (this.#handlers.has(handler.name)) throw new Error(`Two handlers are named ${handler.name}.`);
      this.#handlers.set(handler.name, handler);
    }
  }
}

/** Follows groups and subcommands down to the options that hold values. */
function descend(path: string, options: GivenOption[]): { path: string; options: GivenOption[] } {
  const [first] = options;
  const isBranch = first?.type === OptionType.subcommand || first?.type === OptionType.group;
  return isBranch ? descend(`${path} ${first.name}`, first.options ?? []) : { path, options };
}
