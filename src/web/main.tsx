import { render } from "preact";
import { entering } from "./entering.ts";
import { Shell } from "./shell/app.tsx";
import { Gate } from "./shell/gate.tsx";

// A new link pasted into this tab differs only in its fragment, which loads nothing by itself.
addEventListener("hashchange", () => location.reload());

const root = document.body.appendChild(document.createElement("div"));
entering.then(
  (server) => render(<Shell first={server} />, root),
  (error: unknown) => render(<Gate error={error} onRetry={() => location.reload()} />, root),
);
