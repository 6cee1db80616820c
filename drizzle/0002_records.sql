ALTER TABLE "scheduled_messages" ADD COLUMN "lost_template" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "api_tokens" ADD COLUMN "key_id" text;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "copied" jsonb;--> statement-breakpoint
ALTER TABLE "template_messages" ADD COLUMN "position" integer;--> statement-breakpoint
CREATE INDEX "runs_places" ON "runs" USING btree ("guild_id","channel_id");--> statement-breakpoint
CREATE INDEX "runs_message" ON "runs" USING btree ((post ->> 'messageId')) WHERE post is not null;--> statement-breakpoint
CREATE INDEX "runs_trouble" ON "runs" USING btree ("guild_id","due_at") WHERE status in ('failed', 'unconfirmed');--> statement-breakpoint
CREATE INDEX "template_messages_position" ON "template_messages" USING btree ("template_id","position","id");--> statement-breakpoint
-- A pool that has ended and has no template was cut from it.
UPDATE "scheduled_messages" SET "lost_template" = true WHERE "template_id" IS NULL AND "options" @> '{"loop": false}' AND "status" NOT IN ('active', 'paused');
