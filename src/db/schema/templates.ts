import { sql } from "drizzle-orm";
import { boolean, index, integer, jsonb, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { Message } from "../../message/message.ts";
import { instant } from "./columns.ts";

export const templates = pgTable(
  "templates",
  {
    id: integer("id").primaryKey().generatedAlwaysAsIdentity(),
    guildId: text("guild_id").notNull(),
    authorId: text("author_id").notNull(),
    name: text("name").notNull(),
    shuffle: boolean("shuffle").notNull().default(false),
    /** Any member may draw from it with `/random`. */
    open: boolean("open").notNull().default(false),
    revision: integer("revision").notNull().default(0),
    createdAt: instant("created_at").notNull(),
    updatedAt: instant("updated_at").notNull(),
    /** A deleted template is hidden, and stays for as long as an announcement posts from it. */
    deletedAt: instant("deleted_at"),
  },
  (t) => [uniqueIndex("templates_name").on(t.guildId, sql`lower(name)`).where(sql`deleted_at is null`)],
);

/** More than one makes the template a rotation. */
export const templateMessages = pgTable(
  "template_messages",
  {
    id: integer("id").primaryKey().generatedAlwaysAsIdentity(),
    templateId: integer("template_id")
      .notNull()
      .references(() => templates.id, { onDelete: "cascade" }),
    /** Those with none come last, by id. */
    position: integer("position"),
    message: jsonb("message").$type<Message>().notNull(),
  },
  (t) => [
    index("template_messages_order").on(t.templateId, t.id),
    index("template_messages_position").on(t.templateId, t.position, t.id),
  ],
);
