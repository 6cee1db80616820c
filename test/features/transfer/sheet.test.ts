import fc from "fast-check";
import { expect, test } from "vitest";
import { decode } from "../../../src/base/decode.ts";
import { protectCell, restoreCell } from "../../../src/features/transfer/cells.ts";
import { readCsv } from "../../../src/features/transfer/csv.ts";

const now = Date.parse("2027-01-13T12:00:00Z");
const read = (file) => readCsv(decode(Buffer.from(file)).text, { now, zone: "UTC" });
/** Each row's instant, or its fault. */
const times = ({ rows }) =>
  rows.map(
    ({ text, schedule }) => text ?? schedule.message ?? new Date(schedule.rule.at).toISOString().slice(0, 16),
  );

const PLAIN = "when,channel,message\n2027-03-25 14:00,general,Café\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte order mark", `\uFEFF${PLAIN}`, 2],
  ["UTF-16, big-endian", utf16(`\uFEFF${PLAIN}`).swap16(), 2],
  ["UTF-16 with no mark", utf16(PLAIN), 2],
  ["old Mac line ends", PLAIN.replaceAll("\n", "\r"), 2],
  ["Excel's sep= line", `sep=;\r\n${PLAIN.replaceAll(",", ";")}`, 2],
  ["a title and empty rows", `Plan, spring;;\n;;\n\n${PLAIN.replaceAll(",", ";")};;\n`, 5],
  ["quotes and spaces", '" Text ";"CHANNEL ID";"Send at"\n" Café ";" #general";"25 Mar 2027 2:00 PM"', 2],
  ["an empty first column", ",Day,Date,Time,Channel,Copy\n,Thu,25.03.2027,14:00:00,general,Café", 2],
  ["a date that carries midnight", "date,time,channel,post\n3/25/2027 0:00,2:00:00 PM,general,Café", 2],
  ["a zone column", "when,time zone,channel,message\n2027/03/25 15:00,Berlin,general,Café", 2],
  ["a zone in a heading", "Date,Time (CET),Channel,Message\n25-Mar-27,15:00,general,Café", 2],
  ["a long date", 'date,time,channel,message\n"Thursday, March 25, 2027",2 pm,general,Café', 2],
])("a calendar is read with %s", (_, file, row) => {
  const contents = read(file);
  expect(contents.rows).toMatchObject([
    { label: `Row ${row}`, channel: { name: "general" }, message: { content: "Café" } },
  ]);
  expect(times(contents)).toEqual(["2027-03-25T14:00"]);
});

test("other rows settle the order of day and month, and the preview says so", () => {
  const dated = (...dates) =>
    read(`date,time,channel,message\n${dates.map((date) => `${date},9:00,general,Hi\n`).join("")}`);
  const dayFirst = dated("04/03/2027", "25/03/2027");
  expect(times(dayFirst)).toEqual(["2027-03-04T09:00", "2027-03-25T09:00"]);
  expect(dayFirst.notes).toContain(
    "Dates are read with the **day first**, as `25/03/2027` in row 3 must be.",
  );
  expect(times(dated("4/3/27", "3/25/27"))).toEqual(["2027-04-03T09:00", "2027-03-25T09:00"]);

  expect(times(dated("04/03/2027", "05/03/2027"))[0]).toContain("could be");
  expect(times(dated("04/03/2027", "25/03/2027", "03/26/2027"))[0]).toContain("could be");
  expect(times(dated("04/03/27", "27/03/05"))[0]).toContain("could be");
  expect(times(dated("46471"))[0]).toContain("Format the column as a date");
});

test("a repeat column counts from the date, and unread columns are named", () => {
  const { rows, notes } = read(
    "date,time,repeat,channel,message,Owner\n2027-03-25,14:00,weekly,general,Hi,\n2027-03-25,14:00,none,general,Hi,",
  );
  expect(rows.map(({ schedule }) => schedule.rule)).toMatchObject([
    { kind: "weekly", weekdays: [4] },
    { kind: "once" },
  ]);
  expect(notes).toContain("Columns that are not read: `Owner`.");
  expect(times(read("date,repeat,channel,message\n46471,weekly,general,Hi"))[0]).toContain(
    "Format the column",
  );
});

test.each([
  ["2027-03-25 14:00,general,Hi", /No header/],
  [`${PLAIN}in 1h,general,"Never closed\nin 2h,general,Hi`, /^Row 3 has a quotation mark/],
  [Buffer.from(`${PLAIN}in 1h,general,\xcf\xf0\xe8\xe2\xe5\xf2`, "latin1"), /encoding is unclear: line 3/],
  [Buffer.concat([Buffer.from(PLAIN), Buffer.from([0xeb])]), /line 2 would read `Ã©`/],
  ["%PDF-1.7", /is a PDF/],
  [Buffer.from([0xef, 0xbb, 0xbf, 0xe9]), /damaged/],
])("a file that is no table is refused with the cause (%#)", (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test("any text survives protection from formulas, and a typed apostrophe stays", () => {
  const text = fc.string({ unit: fc.constantFrom(..."'=+-@ \t\r\n1e.aM") });
  fc.assert(
    fc.property(text, (each) => {
      expect(protectCell(each)).not.toMatch(/^[=+\-@\s]/);
      expect(restoreCell(protectCell(each))).toBe(each);
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(restoreCell("'Tis the season")).toBe("'Tis the season");
});
