// One definition gives a command's registration, its routing and its handler's option types.
import * as v from "valibot";
import type { Context } from "../access/context.ts";
import { Refusal } from "../base/refusal.ts";
import type { CustomId } from "../discord/custom-id.ts";
import type { Permission } from "../discord/permissions.ts";
import type { Input } from "./input.ts";
import type { Option } from "./options.ts";
import type { Answer, Reply } from "./reply.ts";

/** Passes by returning. It throws a "forbidden" Refusal for "not allowed", and anything else for "could not check". */
export type Guard = (context: Context) => void | Promise<void>;

/**
 * How an interaction is acknowledged.
 * - `reply`: deferred, then answered with a new ephemeral message.
 * - `update`: deferred, then answered by replacing the message that holds the component.
 * - `modal`: not deferred, since a modal must be the first response.
 * - `public`: answered for the whole channel to see. A deferral would show there too, so it waits until the
 *   task is known to have an answer, and a refusal stays private.
 */
export type Opening = "reply" | "update" | "modal" | "public";

/** What to do about one interaction. */
export interface Task {
  guards: readonly Guard[];
  opening: Opening;
  /** Its reply says by itself whether announcements are off. */
  statesSwitch?: boolean | undefined;
  /** What was typed into a form, to hand back if a guard or the task fails. */
  written?: string;
  run(context: Context): Answer | Promise<Answer>;
}

/** It can also stand alone in the list of commands, as one that has no subcommands. */
export interface Subcommand {
  name: string;
  description: string;
  /** Options to type after the command's name, for help and the docs. */
  example?: string;
  options: Readonly<Record<string, Option<unknown>>>;
  guards: readonly Guard[];
  /** For the buttons, selects and modals that its replies show. */
  handlers?: readonly Handler[];

  task(given: Record<string, unknown>): Task;
}

export interface Group {
  name: string;
  description: string;
  subcommands: readonly Subcommand[];
}

export interface SlashCommand {
  name: string;
  description: string;
  /** Hides the command from others in Discord's menu. Only guards keep them out. */
  shownTo?: Permission;
  subcommands: readonly (Subcommand | Group)[];
  /** Adds to the reply of every subcommand. */
  postscript?(context: Context): Promise<Reply | undefined>;
}

/** An entry in the menu of a message. */
export interface MessageCommand {
  name: string;
  guards: readonly Guard[];
  run(context: Context, message: unknown): Answer | Promise<Answer>;
}

export type Command = SlashCommand | Subcommand | MessageCommand;

export interface Handler {
  name: string;
  task(customId: string, input: Input): Task | undefined;
}

export type Values<Options extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Options, undefined>>;

/** Whether every one of these options was left out. */
export function isEmpty(values: object): boolean {
  return Object.values(values).every((value) => value === undefined);
}

interface SubcommandSpec<Options extends v.ObjectEntries> extends Omit<Subcommand, "options" | "task"> {
  options: Options;
  isPublic?: true;
  statesSwitch?: true;
  opensModal?(values: Values<Options>): boolean;
  run(context: Context, values: Values<Options>): Answer | Promise<Answer>;
}

export function subcommand<Options extends Record<string, Option<unknown>>>(
  spec: SubcommandSpec<Options>,
): Subcommand {
  const schema = v.object(spec.options);
  return {
    ...spec,
    task(given) {
      const named = Object.fromEntries(Object.keys(spec.options).map((name) => [name, given[name]]));
      const { success, output, issues } = v.safeParse(schema, named);
      return {
        guards: spec.guards,
        statesSwitch: spec.statesSwitch,
        opening: success && spec.opensModal?.(output) ? "modal" : spec.isPublic ? "public" : "reply",
        run(context) {
          if (success) return spec.run(context, output);
          const [{ path, input, message }] = issues;
          throw new Refusal(
            `The option \`${path?.[0].key}\` ${input === undefined ? "is missing" : message}.`,
          );
        },
      };
    },
  };
}

interface HandlerSpec<State> {
  guards: readonly Guard[];
  opening?: Opening;

  run(context: Context, state: State, input: Input): Answer | Promise<Answer>;
}

/** Handles the button, select or modal with this custom id. */
export function on<State extends unknown[]>(id: CustomId<State>, spec: HandlerSpec<State>): Handler {
  return {
    name: id.name,
    task(customId, input) {
      const state = id.read(customId);
      const { guards, opening = "reply" } = spec;
      return state && { guards, opening, run: (context) => spec.run(context, state, input) };
    },
  };
}

export function isSlashCommand(command: Command): command is SlashCommand | Subcommand {
  return "description" in command;
}

/** Every subcommand of a command, by what is typed after the slash: "announce-settings role add". */
export function subcommandsOf(command: SlashCommand | Subcommand): [path: string, subcommand: Subcommand][] {
  if (!("subcommands" in command)) return [[command.name, command]];
  return command.subcommands.flatMap((entry): [string, Subcommand][] =>
    "subcommands" in entry
      ? entry.subcommands.map((inner) => [`${command.name} ${entry.name} ${inner.name}`, inner])
      : [[`${command.name} ${entry.name}`, entry]],
  );
}
