import * as v from "valibot";

/** How a message is posted, and what happens to it afterwards. */
export const postOptionsSchema = v.object({
  silent: v.optional(v.boolean()),
  /** Show no previews of its links. */
  noPreviews: v.optional(v.boolean()),
  publish: v.optional(v.boolean()),
  pin: v.optional(v.boolean()),
  /** With `pin`: unpin the previous run's post. Those stored without it keep every pin. */
  unpinPrevious: v.optional(v.boolean()),
  /** Start a thread under the post. With no name, it is named by the post's first words. */
  thread: v.optional(v.object({ name: v.optional(v.string()) })),
  /** In order. Each is a standard emoji, or one of the server's as `<:name:id>`. */
  reactions: v.optional(v.array(v.string())),
  /** Delete the previous run's post. */
  replace: v.optional(v.boolean()),
  deleteAfterMs: v.optional(v.number()),
  /** With a template, false makes a pool: each message is posted once, and then it waits for more. */
  loop: v.optional(v.boolean()),
  /** Set when, and only when, the channel is a forum. With no title, a post is named by its first words. */
  forum: v.optional(v.object({ title: v.optional(v.string()), tagIds: v.array(v.string()) })),
  /** For a reminder: mention the members who are interested in its event. */
  pingInterested: v.optional(v.boolean()),
});

export type PostOptions = v.InferOutput<typeof postOptionsSchema>;

/** A channel holds only so many pins, so each post takes the place of the last unless the pins are kept. */
export function pinning(pin: boolean | undefined, keep = false): Pick<PostOptions, "pin" | "unpinPrevious"> {
  return { pin, unpinPrevious: (pin && !keep) || undefined };
}

/** A name, or the yes or no of someone who takes the option for a switch. */
export function readThread(typed = ""): PostOptions["thread"] {
  const name = typed.trim();
  if (/^(?:|no|false|off|none)$/i.test(name)) return undefined;
  return /^(?:yes|true|on)$/i.test(name) ? {} : { name };
}
