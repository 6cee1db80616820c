// The API's own schemas give these, so the page cannot drift from it unnoticed.

export type { AgendaJson, EventJson, PostJson, TroubleJson } from "../../api/schemas/agenda.ts";
export type { ErrorJson, PageJson } from "../../api/schemas/common.ts";
export type { FilesJson } from "../../api/schemas/message.ts";
export type { OnePostJson } from "../../api/schemas/one-post.ts";
export type { RecordJson } from "../../api/schemas/runs.ts";
export type { AnnouncementJson, BriefJson } from "../../api/schemas/scheduled.ts";
export type { ChannelJson, MemberJson, ServerJson, TimesJson } from "../../api/schemas/server.ts";
export type { TemplateJson, TemplateSummaryJson } from "../../api/schemas/templates.ts";
export type { ChoicesJson, ImportJson } from "../../api/schemas/transfer.ts";
