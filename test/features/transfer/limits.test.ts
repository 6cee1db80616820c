import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";

/** Local workerd has no memory limit, so these are read in a Node whose heap is a Worker's 128 MB. */
const SCRIPT = `
  import { readFile } from ${JSON.stringify(new URL("reading.ts", import.meta.url).href)};
  const backup = (list) => '{"format":"bellman","version":1,"announcements":' + list + "}";
  const header = "when,channel,message\\n";
  for (const make of [
    () => backup("[" + "{},".repeat(1_700_000) + "{}]"),
    () => backup("[".repeat(2_500_000) + "]".repeat(2_500_000)),
    () => backup("[" + "{},".repeat(149_000) + "{}]"),
    () => header + "a,b,c\\n".repeat(1_500_000),
    () => header + ",".repeat(9_000_000) + "x",
    () => "\\n".repeat(9_000_000) + "x",
  ]) console.log(await readFile(make()).then(() => "read", (error) => error.message));
`;

test("files that are small but hold too much are refused within 128 MB", async () => {
  const flags = ["--max-old-space-size=128", "--input-type=module", "--eval", SCRIPT];
  const { stdout } = await promisify(execFile)(process.execPath, flags);
  expect(stdout.trim().split("\n")).toEqual([
    expect.stringContaining("more than 300,000 items"),
    expect.stringContaining("32 levels deep"),
    expect.stringContaining("500 announcements at most"),
    expect.stringContaining("over 2,000 rows"),
    expect.stringContaining("over 100 columns"),
    expect.stringContaining("over 2,000 rows"),
  ]);
}, 60_000);
