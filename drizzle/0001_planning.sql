CREATE TABLE "holdups" (
	"announcement_id" integer PRIMARY KEY NOT NULL,
	"since" timestamp (3) with time zone NOT NULL,
	"retry_at" timestamp (3) with time zone NOT NULL,
	"reported" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "questions" (
	"id" text PRIMARY KEY NOT NULL,
	"guild_id" text NOT NULL,
	"user_id" text NOT NULL,
	"subject" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "sessions" (
	"hash" text PRIMARY KEY NOT NULL,
	"guild_id" text NOT NULL,
	"user_id" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "scheduled_messages" ADD COLUMN "undo" jsonb;--> statement-breakpoint
ALTER TABLE "files" ADD COLUMN "size" integer;--> statement-breakpoint
ALTER TABLE "guild_settings" ADD COLUMN "language" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "own_text" text;--> statement-breakpoint
ALTER TABLE "steps" ADD COLUMN "detail" jsonb;--> statement-breakpoint
ALTER TABLE "templates" ADD COLUMN "open" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "holdups" ADD CONSTRAINT "holdups_announcement_id_scheduled_messages_id_fk" FOREIGN KEY ("announcement_id") REFERENCES "public"."scheduled_messages"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "sessions_guild" ON "sessions" USING btree ("guild_id");--> statement-breakpoint
CREATE INDEX "scheduled_messages_undo_files" ON "scheduled_messages" USING btree ("guild_id") WHERE undo #> '{columns,message,files}' <> '[]';--> statement-breakpoint
CREATE INDEX "files_guild" ON "files" USING btree ("guild_id");