// The API's own schemas give these, so the page cannot drift from it unnoticed.
import type { AgendaJson, EventJson, PostJson, TroubleJson } from "../../api/schemas/agenda.ts";
import type { ErrorJson, PageJson } from "../../api/schemas/common.ts";
import type { FilesJson } from "../../api/schemas/message.ts";
import type { OptionsJson } from "../../api/schemas/options.ts";
import type { AnnouncementJson, BriefJson } from "../../api/schemas/scheduled.ts";
import type { ChannelJson, MemberJson, ServerJson, TimesJson } from "../../api/schemas/server.ts";
import type { TemplateJson, TemplateSummaryJson } from "../../api/schemas/templates.ts";
import type { ChoicesJson, ImportJson } from "../../api/schemas/transfer.ts";

export type {
  AgendaJson,
  AnnouncementJson,
  BriefJson,
  ChannelJson,
  ChoicesJson,
  ErrorJson,
  EventJson,
  FilesJson,
  ImportJson,
  MemberJson,
  OptionsJson,
  PageJson,
  PostJson,
  ServerJson,
  TemplateJson,
  TemplateSummaryJson,
  TimesJson,
  TroubleJson,
};
