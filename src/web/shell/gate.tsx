import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { ApiError, messageOf, Status } from "../client/http.ts";
import { useDrafts } from "../drafts/store.ts";
import { Button, Fault, Said } from "../ui/controls.tsx";
import { signOut } from "./session.ts";

const TITLES = new Map([
  [Status.signedOut, "Open the calendar from Discord"],
  [Status.forbidden, "You cannot use this calendar"],
]);

/** In place of the page, for someone who is not let in. */
export function Gate({ error, onRetry }: { error: unknown; onRetry(): void }): VNode {
  const status = error instanceof ApiError ? error.status : 0;
  const { length } = useDrafts();
  const [fault, setFault] = useState<unknown>();
  return (
    <main class="gate">
      <img src="bell.svg" alt="" width="56" height="56" />
      <h1>{TITLES.get(status) ?? "The calendar did not load"}</h1>
      <p>
        <Said text={messageOf(error)} />
      </p>
      {length > 0 && <p>This browser keeps {plural(length, "unsaved draft")} for you, until you sign out.</p>}
      <div class="buttons">
        {status !== Status.signedOut && <Button onClick={onRetry}>Try again</Button>}
        {(status === Status.forbidden || length > 0) && (
          <Button icon="signOut" onClick={() => signOut().catch(setFault)}>
            Sign out
          </Button>
        )}
      </div>
      <Fault error={fault} />
    </main>
  );
}
