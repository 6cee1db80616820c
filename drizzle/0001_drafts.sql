ALTER TABLE "drafts" ADD COLUMN "original" jsonb;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "channel_id" text NOT NULL;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "options" jsonb DEFAULT '{}'::jsonb NOT NULL;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "timing" jsonb NOT NULL;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "max_sends" integer;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "late_limit_ms" bigint;--> statement-breakpoint
ALTER TABLE "drafts" ADD COLUMN "mistake" jsonb;