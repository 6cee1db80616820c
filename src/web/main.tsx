import { render } from "preact";
import { lockouts } from "./client/http.ts";
import { keepDraftsFor } from "./drafts/store.ts";
import { entering } from "./entering.ts";
import { Shell } from "./shell/app.tsx";
import { Gate } from "./shell/gate.tsx";

// A new link pasted into this tab differs only in its fragment, which loads nothing by itself.
addEventListener("hashchange", () => location.reload());

const root = document.body.appendChild(document.createElement("div"));

function turnAway(error: unknown): void {
  render(<Gate error={error} onRetry={() => location.reload()} />, root);
}

entering.then(
  (server) => {
    keepDraftsFor(server.user.id);
    render(<Shell first={server} />, root);
  },
  (error: unknown) => {
    turnAway(error);
    lockouts.addEventListener("lockout", (event) => event instanceof CustomEvent && turnAway(event.detail));
  },
);
