import { expect, test } from "vitest";
import { commandReference } from "../../scripts/checks/reference.ts";
import { commands } from "../../src/commands/registry.ts";

test("docs/commands.md is what the command definitions give", async () => {
  await expect(commandReference(commands)).toMatchFileSnapshot("../../docs/commands.md");
});
