ALTER TABLE "guild_settings" ADD COLUMN "language" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "own_text" text;