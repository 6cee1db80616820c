CREATE TABLE "receipts" (
	"guild_id" text NOT NULL,
	"request_key" text NOT NULL,
	"request_digest" text NOT NULL,
	"announcement_id" integer,
	"template_id" integer,
	"entry_id" integer,
	"revision" integer,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "receipts_guild_id_request_key_pk" PRIMARY KEY("guild_id","request_key")
);
--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "again_of" bigint;--> statement-breakpoint
ALTER TABLE "receipts" ADD CONSTRAINT "receipts_announcement_id_scheduled_messages_id_fk" FOREIGN KEY ("announcement_id") REFERENCES "public"."scheduled_messages"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "receipts_announcement" ON "receipts" USING btree ("announcement_id");--> statement-breakpoint
CREATE INDEX "receipts_age" ON "receipts" USING btree ("created_at");--> statement-breakpoint
CREATE INDEX "runs_again" ON "runs" USING btree ("again_of") WHERE again_of is not null;