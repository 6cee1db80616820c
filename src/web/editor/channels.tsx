import type { VNode } from "preact";
import type { ChannelJson } from "../client/types.ts";

/** For a select, grouped as Discord's sidebar has them. */
export function ChannelOptions({ channels }: { channels: ChannelJson[] }): VNode {
  return (
    <>
      {[...Map.groupBy(channels, ({ category }) => category)].map(([category, all]) => {
        const items = all.map(({ id, name, kind }) => (
          <option value={id}>{kind === "thread" ? `\u2003↳ ${name}` : `#${name}`}</option>
        ));
        return category ? <optgroup label={category}>{items}</optgroup> : items;
      })}
    </>
  );
}
