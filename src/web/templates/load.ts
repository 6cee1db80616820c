import { type Loaded, useLoad } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import type { PageJson, TemplateSummaryJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";

async function allTemplates(): Promise<TemplateSummaryJson[]> {
  const read = (page: number): Promise<PageJson<TemplateSummaryJson>> =>
    request("GET /templates", { query: { page } });
  const first = await read(1);
  const further = Math.max(0, Math.ceil(first.total / first.per_page) - 1);
  const rest = await Promise.all(Array.from({ length: further }, (_, index) => read(index + 2)));
  return [first, ...rest].flatMap(({ data }) => data);
}

export function useTemplates(): Loaded<TemplateSummaryJson[]> {
  return useLoad(allTemplates, [useApp().version]);
}
