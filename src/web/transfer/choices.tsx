// How a sheet is read: which of its columns is what, and what the sheet itself leaves open.
import type { VNode } from "preact";
import type { ChoicesJson, ImportJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { Check, Note } from "../ui/controls.tsx";

type Table = NonNullable<ImportJson["table"]>;
type Role = NonNullable<Table["columns"][number]["role"]>;

const ROLES: [Role, string][] = [
  ["when", "Date and time"],
  ["date", "Date"],
  ["time", "Time"],
  ["repeat", "Repeat"],
  ["zone", "Time zone"],
  ["channel", "Channel"],
  ["title", "Title"],
  ["message", "Message"],
  ["image", "Picture"],
  ["link", "Link"],
  ["template", "Template"],
  ["paused", "Paused"],
  ["sends", "Number of posts"],
  ["id", "Bellman's id"],
];

const MISSING = {
  date: "Choose which column has the date.",
  message: "Choose which column has the message.",
  channel: "The sheet does not say where to post. Choose a channel.",
};

function Choice(props: {
  label: string;
  value: string;
  items: [string, string][];
  onChange(value: string): void;
}): VNode {
  return (
    <label class="field">
      <span class="label">{props.label}</span>
      <select value={props.value} onChange={(event) => props.onChange(event.currentTarget.value)}>
        {props.items.map(([value, text]) => (
          <option value={value}>{text}</option>
        ))}
      </select>
    </label>
  );
}

interface Props {
  table: Table;
  hasUpdates: boolean;
  choices: ChoicesJson;
  onChange(change: ChoicesJson): void;
}

export function SheetChoices({ table, hasUpdates, choices, onChange }: Props): VNode {
  const { channels } = useApp().server;
  const { sheets, sheet, columns, missing, is_order_open } = table;
  function assign(index: number, chosen: string): void {
    const role = ROLES.find(([each]) => each === chosen)?.[0] ?? null;
    // The last word on a role wins, so the column that had it lets go.
    onChange({
      columns: [...columns.map((each) => ({ index: each.index, role: each.role })), { index, role }],
    });
  }
  return (
    <>
      <Note kind="warning" text={missing.map((part) => MISSING[part]).join(" ")} />
      <div class="columns">
        {columns.map(({ index, letter, title, sample, role }) => (
          <label class={role ? "field" : "field unread"}>
            <strong class="cut">{title || `Column ${letter}`}</strong>
            <small class="cut">{sample || "Empty"}</small>
            <select value={role ?? ""} onChange={(event) => assign(index, event.currentTarget.value)}>
              <option value="">Not read</option>
              {ROLES.map(([value, text]) => (
                <option value={value}>{text}</option>
              ))}
            </select>
          </label>
        ))}
      </div>
      <div class="pair bottom">
        {sheets.length > 1 && (
          <Choice
            label="Sheet"
            value={String(sheet)}
            items={sheets.map((name, index) => [String(index), name])}
            onChange={(value) => onChange({ sheet: Number(value), columns: undefined, order: undefined })}
          />
        )}
        <Choice
          label="For rows that name no channel"
          value={choices.channel_id ?? ""}
          items={[
            ["", "None"],
            ...channels
              .filter(({ can_post }) => can_post)
              .map(({ id, name }): [string, string] => [id, `#${name}`]),
          ]}
          onChange={(id) => onChange({ channel_id: id || undefined })}
        />
        {(is_order_open || choices.order) && (
          <Choice
            label="03/04 means"
            value={choices.order ?? ""}
            items={[
              ["", "Choose"],
              ["day", "3 April"],
              ["month", "March 4"],
            ]}
            onChange={(order) =>
              onChange({ order: order === "day" || order === "month" ? order : undefined })
            }
          />
        )}
        {(hasUpdates || choices.as_new) && (
          <Check checked={choices.as_new} onChange={(as_new) => onChange({ as_new })}>
            Add edited rows as new ones
          </Check>
        )}
      </div>
    </>
  );
}
