import { readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { posts, readFile } from "./reading.ts";

/** Written by XlsxWriter: a sheet of instructions, a hidden one, and two months. One counts days from 1904. */
const [PLAN, PLAN_1904] = ["plan.xlsx", "plan-1904.xlsx"].map((name) =>
  readFileSync(new URL(name, import.meta.url)),
);
const withSheet = (xml) => zipSync({ ...unzipSync(PLAN), "xl/worksheets/sheet1.xml": strToU8(xml) });

test.each([PLAN, PLAN_1904])("date, time and merged cells are read as they show (%#)", async (file) => {
  expect(await posts(file)).toEqual([
    "2030-03-04T08:00 general Café night\nat nine",
    "2030-03-04T13:00 general AB",
    "2030-03-24T23:00 general 50%",
    expect.stringContaining("spreadsheet error `#NAME?`"),
    expect.stringContaining("rounded the channel's id"),
  ]);
  expect(await posts(file, { sheet: 2 })).toEqual(["2030-04-01T00:00 general April"]);
});

test("the first sheet that is a plan is read, and a linked picture is taken by its address", async () => {
  const { view, contents } = await readFile(PLAN);
  expect(view).toMatchObject({ sheets: ["Read me", "March", "April"], sheet: 1 });
  expect(contents.rows[0]).toMatchObject({
    label: "Row 4",
    message: { embeds: [{ image: { url: "https://example.com/poster.png" } }] },
  });
});

test.each([
  ["cut short", () => PLAN.subarray(0, 3000), /damaged|neither/],
  ["a document", () => zipSync({ "word/document.xml": strToU8("<a/>") }), /neither an `.xlsx` workbook/],
  ["far larger inside", () => withSheet(" ".repeat(13_000_000)), /unpacks to over 12 MB/],
  ["full of tags", () => withSheet("<a/>".repeat(300_000)), /too large to open/],
  ["used in its far corner", () => withSheet('<row r="9"><c r="XFD1048576"><v>1</v></c></row>'), /too large/],
])("a workbook that is %s is refused", async (_, file, cause) => {
  await expect(readFile(file())).rejects.toThrow(cause);
});
