import { render } from "preact";
import { Shell } from "./shell/app.tsx";
import { Gate } from "./shell/gate.tsx";
import { enter } from "./shell/session.ts";

// A new link pasted into this tab differs only in its fragment, which loads nothing by itself.
addEventListener("hashchange", () => location.reload());

const root = document.body.appendChild(document.createElement("div"));
enter().then(
  (server) => render(<Shell first={server} />, root),
  (error: unknown) => render(<Gate error={error} onRetry={() => location.reload()} />, root),
);
