CREATE TABLE "scheduled_messages" (
	"id" integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "scheduled_messages_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 2147483647 START WITH 1 CACHE 1),
	"guild_id" text NOT NULL,
	"author_id" text NOT NULL,
	"request_key" text NOT NULL,
	"request_digest" text,
	"revision" integer DEFAULT 0 NOT NULL,
	"status" text DEFAULT 'active' NOT NULL,
	"channel_id" text NOT NULL,
	"webhook_id" integer,
	"message" jsonb,
	"template_id" integer,
	"rotation_seen" integer[] DEFAULT '{}' NOT NULL,
	"options" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"schedule" jsonb NOT NULL,
	"kind" text GENERATED ALWAYS AS (case schedule #>> '{rule,kind}' when 'once' then 'once' when 'event' then 'reminder' else 'recurring' end) STORED NOT NULL,
	"next_run_at" timestamp (3) with time zone,
	"max_sends" integer,
	"late_limit_ms" bigint,
	"send_count" integer DEFAULT 0 NOT NULL,
	"failures_in_a_row" integer DEFAULT 0 NOT NULL,
	"trouble" text,
	"last_post" jsonb,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "scheduled_messages_source" CHECK ((message is null) <> (template_id is null))
);
--> statement-breakpoint
CREATE TABLE "api_tokens" (
	"id" integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "api_tokens_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 2147483647 START WITH 1 CACHE 1),
	"guild_id" text NOT NULL,
	"user_id" text NOT NULL,
	"name" text,
	"hash" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "api_tokens_hash_unique" UNIQUE("hash")
);
--> statement-breakpoint
CREATE TABLE "drafts" (
	"id" text PRIMARY KEY NOT NULL,
	"guild_id" text NOT NULL,
	"author_id" text NOT NULL,
	"original" jsonb,
	"channel_id" text NOT NULL,
	"message" jsonb NOT NULL,
	"options" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"timing" jsonb NOT NULL,
	"max_sends" integer,
	"late_limit_ms" bigint,
	"mistakes" jsonb DEFAULT '[]'::jsonb NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "files" (
	"key" text PRIMARY KEY NOT NULL,
	"guild_id" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "guild_settings" (
	"guild_id" text PRIMARY KEY NOT NULL,
	"enabled" boolean DEFAULT true NOT NULL,
	"zone" text,
	"moderator_role_ids" text[] DEFAULT '{}' NOT NULL,
	"log_channel_id" text,
	"removed_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "notices" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "notices_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"guild_id" text NOT NULL,
	"channel_id" text,
	"kind" text NOT NULL,
	"announcement_id" integer,
	"run_id" bigint,
	"text" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"attempt_at" timestamp (3) with time zone NOT NULL,
	"claim_token" text,
	"failures" integer DEFAULT 0 NOT NULL,
	"failing_since" timestamp (3) with time zone,
	"unsure_since" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "runs" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "runs_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"announcement_id" integer NOT NULL,
	"guild_id" text NOT NULL,
	"channel_id" text NOT NULL,
	"due_at" timestamp (3) with time zone NOT NULL,
	"request_key" text,
	"counted" boolean DEFAULT true NOT NULL,
	"stands_for" integer DEFAULT 1 NOT NULL,
	"template_message_id" integer,
	"status" text DEFAULT 'pending' NOT NULL,
	"reason" text,
	"attempt_at" timestamp (3) with time zone NOT NULL,
	"claim_token" text,
	"failures" integer DEFAULT 0 NOT NULL,
	"failing_since" timestamp (3) with time zone,
	"unsure_since" timestamp (3) with time zone,
	"first_claimed_at" timestamp (3) with time zone,
	"snapshot" jsonb,
	"withdrawn" text,
	"settled_at" timestamp (3) with time zone,
	"post" jsonb,
	CONSTRAINT "runs_due" UNIQUE NULLS NOT DISTINCT("announcement_id","due_at","request_key"),
	CONSTRAINT "runs_request" UNIQUE("request_key")
);
--> statement-breakpoint
CREATE TABLE "steps" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "steps_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"run_id" bigint NOT NULL,
	"guild_id" text NOT NULL,
	"kind" text NOT NULL,
	"channel_id" text NOT NULL,
	"message_id" text NOT NULL,
	"status" text DEFAULT 'pending' NOT NULL,
	"reason" text,
	"attempt_at" timestamp (3) with time zone NOT NULL,
	"claim_token" text,
	"failures" integer DEFAULT 0 NOT NULL,
	"failing_since" timestamp (3) with time zone,
	"unsure_since" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "template_messages" (
	"id" integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "template_messages_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 2147483647 START WITH 1 CACHE 1),
	"template_id" integer NOT NULL,
	"message" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "templates" (
	"id" integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "templates_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 2147483647 START WITH 1 CACHE 1),
	"guild_id" text NOT NULL,
	"author_id" text NOT NULL,
	"name" text NOT NULL,
	"shuffle" boolean DEFAULT false NOT NULL,
	"revision" integer DEFAULT 0 NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	"deleted_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "webhooks" (
	"id" integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "webhooks_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 2147483647 START WITH 1 CACHE 1),
	"guild_id" text NOT NULL,
	"author_id" text NOT NULL,
	"name" text NOT NULL,
	"channel_id" text NOT NULL,
	"discord_id" text NOT NULL,
	"encrypted_token" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "scheduled_messages" ADD CONSTRAINT "scheduled_messages_webhook_id_webhooks_id_fk" FOREIGN KEY ("webhook_id") REFERENCES "public"."webhooks"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "scheduled_messages" ADD CONSTRAINT "scheduled_messages_template_id_templates_id_fk" FOREIGN KEY ("template_id") REFERENCES "public"."templates"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "runs" ADD CONSTRAINT "runs_announcement_id_scheduled_messages_id_fk" FOREIGN KEY ("announcement_id") REFERENCES "public"."scheduled_messages"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "steps" ADD CONSTRAINT "steps_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "template_messages" ADD CONSTRAINT "template_messages_template_id_templates_id_fk" FOREIGN KEY ("template_id") REFERENCES "public"."templates"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE UNIQUE INDEX "scheduled_messages_request" ON "scheduled_messages" USING btree ("guild_id","request_key");--> statement-breakpoint
CREATE INDEX "scheduled_messages_due" ON "scheduled_messages" USING btree ("next_run_at") WHERE status = 'active';--> statement-breakpoint
CREATE INDEX "scheduled_messages_list" ON "scheduled_messages" USING btree ("guild_id","status","next_run_at","id");--> statement-breakpoint
CREATE INDEX "scheduled_messages_template" ON "scheduled_messages" USING btree ("template_id") WHERE template_id is not null;--> statement-breakpoint
CREATE INDEX "scheduled_messages_webhook" ON "scheduled_messages" USING btree ("webhook_id") WHERE webhook_id is not null;--> statement-breakpoint
CREATE INDEX "scheduled_messages_files" ON "scheduled_messages" USING btree ("guild_id") WHERE message -> 'files' <> '[]';--> statement-breakpoint
CREATE INDEX "scheduled_messages_following" ON "scheduled_messages" USING btree ("guild_id","id") WHERE status <> 'cancelled' and schedule #> '{rule,series}' <> 'null';--> statement-breakpoint
CREATE INDEX "api_tokens_owner" ON "api_tokens" USING btree ("guild_id","user_id");--> statement-breakpoint
CREATE INDEX "notices_guild" ON "notices" USING btree ("guild_id","id");--> statement-breakpoint
CREATE INDEX "notices_pending" ON "notices" USING btree ("attempt_at") WHERE channel_id is not null;--> statement-breakpoint
CREATE INDEX "runs_pending" ON "runs" USING btree ("announcement_id") WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX "runs_history" ON "runs" USING btree ("guild_id","due_at");--> statement-breakpoint
CREATE INDEX "runs_settled" ON "runs" USING btree ("settled_at");--> statement-breakpoint
CREATE INDEX "steps_run" ON "steps" USING btree ("run_id");--> statement-breakpoint
CREATE INDEX "steps_pending" ON "steps" USING btree ("attempt_at") WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX "template_messages_order" ON "template_messages" USING btree ("template_id","id");--> statement-breakpoint
CREATE UNIQUE INDEX "templates_name" ON "templates" USING btree ("guild_id",lower(name)) WHERE deleted_at is null;--> statement-breakpoint
CREATE INDEX "webhooks_owner" ON "webhooks" USING btree ("guild_id","author_id");