import type { VNode } from "preact";
import { ApiError, messageOf } from "../client/http.ts";
import { Button, Said } from "../ui/controls.tsx";

/** In place of the page, for someone who is not let in. */
export function Gate({ error, onRetry }: { error: unknown; onRetry(): void }): VNode {
  const status = error instanceof ApiError ? error.status : 0;
  const title = { 401: "Open the calendar from Discord", 403: "You cannot use this calendar" }[status];
  return (
    <main class="gate">
      <img src="bell.svg" alt="" width="56" height="56" />
      <h1>{title ?? "The calendar did not load"}</h1>
      <p>
        <Said text={messageOf(error)} />
      </p>
      {status !== 401 && <Button onClick={onRetry}>Try again</Button>}
    </main>
  );
}
