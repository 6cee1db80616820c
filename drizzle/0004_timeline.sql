CREATE TABLE "timeline" (
	"id" integer PRIMARY KEY NOT NULL,
	"beat" bigint NOT NULL,
	"doubt_until" timestamp (3) with time zone
);
