import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";

const OWNER_ONLY = 0o600;
// Windows PowerShell's `>` and Notepad's "Unicode" write UTF-16.
const ENCODING_BY_MARK: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

function readText(file: string): string {
  if (!existsSync(file)) return "";
  const bytes = readFileSync(file);
  const decoder = new TextDecoder(ENCODING_BY_MARK[bytes.toString("hex", 0, 2)] ?? "utf-8");
  return decoder.decode(bytes).replace(/\r\n?/g, "\n");
}

export function readDevVars(folder: string): Record<string, string | undefined> {
  return parseEnv(readText(join(folder, ".dev.vars")));
}

/** Sets these values, and keeps the file's other lines as they are. */
export function saveDevVars(folder: string, values: Record<string, string>): void {
  const file = join(folder, ".dev.vars");
  let text = readText(file).replace(/[^\n]$/, "$&\n");
  for (const [name, value] of Object.entries(values)) {
    const line = `${name}="${value}"`;
    const existing = new RegExp(`^[ \\t]*(export[ \\t]+)?${name}[ \\t]*=.*$`, "gm");
    text = existing.test(text) ? text.replace(existing, () => line) : `${text}${line}\n`;
  }
  writeFileSync(file, text, { mode: OWNER_ONLY });
  chmodSync(file, OWNER_ONLY);
}
