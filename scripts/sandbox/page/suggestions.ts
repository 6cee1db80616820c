/** What can follow the text in the command box. */
import { type Choice, type Option, OptionType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { marksIn, type Runnable, runnables } from "./line.ts";
import { channelNames, type Named, roleNames, userNames } from "./names.ts";

export interface Suggestion {
  label: string;
  detail?: string;
  /** The whole line, once this is taken. */
  line: string;
}

export interface Suggestions {
  hint?: string;
  items: Suggestion[];
  /** The line cannot be sent as it is, so Enter takes the first item. */
  unfinished?: boolean;
  /** The option being typed takes a file. */
  wantsFile?: boolean;
}

export type Autocomplete = (line: string) => Promise<Choice[]>;

/** As in Discord, the next required option opens by itself. */
function thenRequired(line: string, unused: Option[]): string {
  const next = unused.find(({ required }) => required);
  return next ? `${line} ${next.name}: ` : `${line} `;
}

function matching(names: string[], typed: string): string[] {
  const wanted = typed.toLowerCase().replace(/^[#@]/, "");
  return names.filter((name) => name.toLowerCase().includes(wanted));
}

/** Undefined for an option that takes free text. */
function fixedValues(view: View, { type, choices, channel_types }: Option): string[] | undefined {
  const byType: Record<number, Pick<Named, "name">[]> = {
    [OptionType.boolean]: [{ name: "True" }, { name: "False" }],
    [OptionType.channel]: channelNames(view, channel_types),
    [OptionType.role]: roleNames(view),
    [OptionType.user]: userNames(view),
    [OptionType.mentionable]: [...roleNames(view), ...userNames(view)],
  };
  return (choices ?? byType[type])?.map(({ name }) => name);
}

function mentions(view: View, stem: string, word: string): Suggestion[] {
  return [...channelNames(view), ...roleNames(view), ...userNames(view)]
    .filter(({ name }) => word && name.toLowerCase().startsWith(word.toLowerCase()))
    .map(({ name }) => ({ label: name, line: `${stem}${name} ` }));
}

async function within(view: View, command: Runnable, line: string, ask: Autocomplete): Promise<Suggestions> {
  const marks = marksIn(line, command.options);
  const unused = command.options.filter((each) => !marks.some(({ option }) => option === each));
  const word = line.split(/\s/).at(-1) ?? "";
  const stem = line.slice(0, line.length - word.length);
  const names = unused
    .filter(({ name }) => name.startsWith(word))
    .map(({ name, description, required }) => ({
      label: `${name}:`,
      detail: required ? description : `${description} (optional)`,
      line: `${stem}${name}: `,
    }));
  const mark = marks.at(-1);
  if (!mark) return { hint: command.description, items: names, unfinished: word !== "" };

  const { option, valueStart } = mark;
  const hint = `${option.name}: ${option.description}`;
  const typed = line.slice(valueStart).trim();
  const nextNames = typed === word || !typed ? [] : names;
  const taking = (label: string, value: string | number): Suggestion => ({
    label,
    line: thenRequired(`${line.slice(0, valueStart)} ${value}`, unused),
  });

  if (option.type === OptionType.attachment)
    return { hint: `${hint} (press + to attach it)`, items: nextNames, wantsFile: !typed };
  const fixed = fixedValues(view, option);
  if (fixed) {
    const values = matching(fixed, typed);
    const isWhole = values.some((name) => name.toLowerCase() === typed.toLowerCase());
    if (isWhole && !word) return { hint, items: nextNames };
    return { hint, items: [...values.map((name) => taking(name, name)), ...nextNames], unfinished: !isWhole };
  }
  if (!option.autocomplete) return { hint, items: [...mentions(view, stem, word), ...nextNames] };

  // A file is not uploaded until the command is sent, so autocomplete is asked without it.
  const given = marks.flatMap((each, index) =>
    each.option.type === OptionType.attachment ? [] : line.slice(each.start, marks[index + 1]?.start),
  );
  const choices = (await ask(`${command.path} ${given.join("")}`)).map(({ name, value }) =>
    taking(name, value),
  );
  return { hint, items: word ? [...choices, ...nextNames] : [...nextNames, ...choices] };
}

export async function suggest(view: View, line: string, ask: Autocomplete): Promise<Suggestions> {
  if (!line.startsWith("/")) return { items: [] };
  const all = runnables(view.commands);
  const typed = line.toLowerCase().replace(/\s+/g, " ");
  const command = all.find(({ path }) => typed.startsWith(`${path} `));
  if (command) return within(view, command, line, ask);

  const words = typed.slice(1).split(" ");
  const found = all.filter(({ path }) => words.every((word) => path.includes(word)));
  const items = found.map(({ path, description, options }) => ({
    label: path,
    detail: description,
    line: thenRequired(path, options),
  }));
  const isWhole = found.some(({ path, options }) => path === typed && !options[0]?.required);
  return { hint: "Commands", items, unfinished: !isWhole };
}
