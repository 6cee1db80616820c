import { type ComponentChildren, createContext } from "preact";
import type { ShownComponent } from "./shapes.ts";

export interface Named {
  id: string;
  name: string;
  color?: number;
}

/** What a message needs from the page that it is drawn on. */
export interface Surroundings {
  channels: readonly Named[];
  roles: readonly Named[];
  members: readonly Named[];
  /** Without this, a picture from another site is only marked. */
  loadsPictures: boolean;
  /** For timestamps. The reader's own, unless given. */
  zone?: string;
  channelAddress?(id: string): string;
  /** Where a link leads instead, if it is to something on this page. */
  localAddress?(url: URL): string | undefined;
  /** Draws a button or select that answers to a bot. */
  control?(component: ShownComponent): ComponentChildren;
}

export const Around = createContext<Surroundings>({
  channels: [],
  roles: [],
  members: [],
  loadsPictures: false,
});
