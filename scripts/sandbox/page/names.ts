import type { Maybe } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";

/** A channel, role or member, under the name that one types for it. */
export interface Named {
  id: string;
  name: string;
}

export function channelNames({ channels }: View, types?: Maybe<number[]>): Named[] {
  return channels
    .filter(({ type }) => !types?.length || types.includes(type))
    .map(({ id, name }) => ({ id, name: `#${name}` }));
}

export function roleNames({ roles }: View): Named[] {
  return roles.map(({ id, name }) => ({ id, name: name.replace(/^@?/, "@") }));
}

export function userNames({ users }: View): Named[] {
  return users.map(({ id, username }) => ({ id, name: `@${username}` }));
}

export function nameOf(names: Named[], id: Maybe<string>): string | undefined {
  return names.find((each) => each.id === id)?.name;
}
