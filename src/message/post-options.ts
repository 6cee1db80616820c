import * as v from "valibot";

/** How a message is posted, and what happens to it afterwards. */
export const postOptionsSchema = v.object({
  silent: v.optional(v.boolean()),
  publish: v.optional(v.boolean()),
  pin: v.optional(v.boolean()),
  /** Delete the previous run's post. */
  replace: v.optional(v.boolean()),
  deleteAfterMs: v.optional(v.number()),
  /** Set when, and only when, the channel is a forum. With no title, a post is named by its first words. */
  forum: v.optional(v.object({ title: v.optional(v.string()), tagIds: v.array(v.string()) })),
  /** For a reminder: mention the members who are interested in its event. */
  pingInterested: v.optional(v.boolean()),
});

export type PostOptions = v.InferOutput<typeof postOptionsSchema>;
