import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { protectCell, restoreCell } from "../../../src/features/transfer/sheet/cells.ts";
import { posts, readFile } from "./reading.ts";

const PLAIN = "when,channel,message\n2030-03-25 14:00,general,Café\n";
const ONE = ["2030-03-25T14:00 general Café"];
const utf16 = (text) => Buffer.from(text, "utf16le");
const dated = (...dates) =>
  `date,time,channel,message\n${dates.map((date) => `${date},9:00,general,Hi\n`).join("")}`;

test.each([
  ["a byte order mark", `\uFEFF${PLAIN}`],
  ["UTF-16, big-endian", utf16(`\uFEFF${PLAIN}`).swap16()],
  ["UTF-16 with no mark", utf16(PLAIN)],
  ["old Mac line ends", PLAIN.replaceAll("\n", "\r")],
  ["Excel's sep= line", `sep=;\r\n${PLAIN.replaceAll(",", ";")}`],
  ["a title and empty rows", `Plan, spring;;\n;;\n\n${PLAIN.replaceAll(",", ";")};;\n`],
  ["a dated title", `Content plan,Start date:,2030-03-01\n${PLAIN}`],
  ["a space after each comma", "when, channel, message, owner\n2030-03-25 14:00, general, Café, Ana"],
  ["quotes and spaces", '" Text ";"CHANNEL ID";"Send at"\n" Café ";" #general";"25 Mar 2030 2:00 PM"'],
  ["an empty first column", ",Day,Date,Time,Channel,Copy\n,Mon,25.03.2030,14:00:00,general,Café"],
  ["a date that carries midnight", "date,time,channel,post\n3/25/2030 0:00,2:00:00 PM,general,Café"],
  ["a long date", 'date,time,channel,message\n"Monday, March 25, 2030",2 pm,general,Café'],
  ["a zone column", "when,time zone,channel,message\n2030/03/25 15:00,Berlin,general,Café"],
  ["a longer heading for the date", "Event Date,Time,Channel,Message\n2030-03-25,14:00,general,Café"],
  [
    "a weekday beside the date",
    "Day,Posting Date,Time,Channel,Message\nMonday,2030-03-25,14:00,general,Café",
  ],
  ["a day's number beside the date", "Day,Goes out,Time,Channel,Message\n1,2030-03-25,14:00,general,Café"],
  ["a date under a time's heading", "Text,Posting Time,Channel\nCafé,3/25/2030 14:00,general"],
  ["numbered posts", "Post #,Date,Time,Channel,Caption\n1,2030-03-25,14:00,general,Café"],
  ["numbers under Post", "Post,Date,Time,Channel,Wording\n1,2030-03-25,14:00,general,Café"],
  [
    "a planner's own columns",
    "Due date,Publish date,Start time,End time,Content type,Topic,Post copy,Notes,Channel\n2030-03-01,2030-03-25,14:00,15:00,Short video,Our new place,Café,Ask Ana for the photo,general",
  ],
  [
    "a form's timestamp",
    "Timestamp,Date,Time,Channel,Message\n1/10/2027 9:15:02,2030-03-25,14:00,general,Café",
  ],
  ["headings that are not known", "Quand?,Ora,Canale,Testo\n2030-03-25,14:00,general,Café"],
  [
    "a title beside the text",
    "Post day,Date,Time,Channel,Post title,Text on image,Post text\nMonday,2030-03-25,14:00,general,Our opening,Come along,Café",
  ],
  ["a question of the day", "Date,Time,Channel,Question of the day\n2030-03-25,14:00,general,Café"],
  ["no header", "2030-03-25;14:00;general;Café"],
  ["a repeated header", `${PLAIN}when,channel,message`],
  ["Spanish headings", "Fecha de publicación;Hora;Canal;Texto del mensaje\n25/03/2030;14:00;general;Café"],
  ["Portuguese headings", "Data;Horário;Canal;Legenda\n25/03/2030;14:00;general;Café"],
  ["French headings", "Date de publication;Heure;Salon;Texte\n25/03/2030;14:00;general;Café"],
  ["German headings", "Tag;Datum;Uhrzeit;Kanal;Nachricht\nMontag;25.03.2030;14:00;general;Café"],
])("a calendar is read with %s", async (_, file) => {
  expect(await posts(file)).toEqual(ONE);
});

describe("a zone for the whole sheet", () => {
  const headed = (heading, title = "") =>
    `${title}\nDate,${heading},Channel,Message\n2030-03-25,14:00,general,Hi`;
  test.each([
    ["Time (EST/EDT)", "18"],
    ["Time ET", "18"],
    ["TIME_PST", "21"],
    ["Time [UTC+2]", "12"],
    ["Time (GMT -5)", "19"],
    ["Time - Pacific Time", "21"],
    ["Time (America/New_York)", "18"],
    ["Time (24h CET)", "13"],
    ["Hora de Madrid", "13"],
    ["Uhrzeit (Berlin)", "13"],
    ["Time (HH:MM)", "14"],
    ["Time (24-hour)", "14"],
    ["POST TIME", "14"],
  ])("%s is at %s:00 UTC", async (heading, hour) => {
    expect(await posts(headed(heading))).toEqual([`2030-03-25T${hour}:00 general Hi`]);
  });

  test("may stand above the header", async () => {
    expect(await posts(headed("Time", "All times are Eastern"))).toEqual(["2030-03-25T18:00 general Hi"]);
  });

  test.each(["Time (IST)", "Time (Narnia)", "Time XYZT", "Time (EST/PST)"])(
    "%s is a fault, and never UTC",
    async (heading) => {
      expect(await posts(headed(heading))).toEqual([expect.stringContaining("zone in the heading")]);
    },
  );
});

describe("a row with no date is never today", () => {
  test("below a date it takes that date, with a note", async () => {
    const file = "date,time,channel,message\n2030-03-25,09:00,general,Morning\n,14:00,general,Afternoon";
    expect((await posts(file))[1]).toBe("2030-03-25T14:00 general Afternoon");
    expect((await readFile(file)).contents.notes).toContain("Row 3 has no date, and takes the date above.");
  });

  test.each([
    ["first", "date,time,channel,message\n,14:00,general,Hi\n2030-03-25,09:00,general,Hi", 0],
    ["earlier in the day", "date,time,channel,message\n,9am,general,Hi\n2030-03-25,09:00,general,Hi", 0],
    ["after an empty row", "date,time,channel,message\n2030-03-25,09:00,general,Hi\n\n,14:00,general,Hi", 1],
    ["in one column", "when,channel,message\n2030-03-25 09:00,general,Hi\n2pm EST,general,Hi", 1],
  ])("%s it is a fault", async (_, file, row) => {
    expect((await posts(file))[row]).toContain("but no date");
  });

  test("words for today are no fault", async () => {
    const file = "when,channel,message\ntoday 14:00,general,Hi\nin 3h,general,Hi\ntomorrow 9am,general,Hi";
    expect((await posts(file)).map((post) => post.slice(8, 16))).toEqual([
      "13T14:00",
      "13T15:00",
      "14T09:00",
    ]);
  });
});

test.each([
  ["when,channel,message,,\n2030-03-25 14:00,general,Doors open at two, bring a friend", "under no heading"],
  ["when,channel,message\n2030-03-25 14:00,general,Win 1,000 coins", "under no heading"],
  ["when,channel,message,owner\n2030-03-25 14:00,general,Doors open, bring a friend", "rest of its message"],
  ["2030-03-25 14:00,general,Doors open, bring a friend", "under no heading"],
  ["when,channel,message\n2030-03-25 14:00,general,#NAME?", "spreadsheet error"],
  ["when,channel,message\n2030-03-25 14:00,general,#¡VALOR!", "spreadsheet error"],
  ["date,time,channel,message\n3/25/2030 0:00,,general,Hi", "no time of day"],
  [
    "when,channel,message,image\n2030-03-25 14:00,general,Hi,https://drive.google.com/file/d/1/view",
    "not the address of a picture",
  ],
  ["Day,Event date,Time,Channel,Message\nMonday,47567,14:00,general,Hi", "Format the column as a date"],
  ["Day,Event date,Time,Channel,Message\nMonday,TBD,14:00,general,Hi", "did not understand"],
  ["Month,Day,Time,Channel,Message\nMarch,25th,14:00,general,Hi", "no month"],
  [dated("46471"), "Format the column as a date"],
])("a damaged row is a fault (%#)", async (file, cause) => {
  expect(await posts(file)).toEqual([expect.stringContaining(cause)]);
});

describe("other tools' sheets", () => {
  const message = async (file) => (await readFile(file, { channelId: "1" })).contents.rows[0].message;

  test("Hootsuite's has no header, and a link", async () => {
    expect(await posts("25/03/2030 14:00,Hi,https://example.com", { channelId: "1" })).toEqual([
      "2030-03-25T14:00 1 Hi\nhttps://example.com",
    ]);
  });

  test("Buffer's has a picture", async () => {
    expect(
      await message("Text,Image URL,Tags,Posting Time\nHi,https://example.com/i/7,spring,2030-03-25 14:00"),
    ).toMatchObject({
      content: "Hi",
      embeds: [{ image: { url: "https://example.com/i/7" } }],
    });
  });

  test("Google Calendar's has a subject and a description", async () => {
    const header =
      "Subject,Start Date,Start Time,End Date,End Time,All Day Event,Description,Location,Private";
    const file = `${header}\nQuiz,03/25/2030,2:00 PM,03/26/2030,3:00 PM,False,Bring a pen,general,True`;
    expect(await posts(file, { channelId: "1" })).toEqual(["2030-03-25T14:00 1 **Quiz**\nBring a pen"]);
  });

  test("a social network under Channel gives way to the option", async () => {
    const file = "Date,Time,Channel,Caption\n2030-03-25,14:00,Instagram,Hi";
    expect(await posts(file, { channelId: "1" })).toEqual(["2030-03-25T14:00 1 Hi"]);
  });
});

test.each([
  ["Text,Scheduled Date,Scheduled Time\nHi,2030-03-25,14:00", ["channel"]],
  ["25/03/2030 14:00,Hi,https://example.com", ["channel"]],
  ["Date,Time,Channel,Caption\n2030-03-25,14:00,Instagram,Hi", ["channel"]],
  ["Day,Time,Channel,Message\nMon,9am,general,A\nTue,9am,general,B\nMon,9am,general,C", ["date"]],
  ["Time,Channel,Message\n14:00,general,Hi", ["date"]],
  ["Announced,Launched,Time,Channel,Message\n2030-03-01,2030-03-25,14:00,general,Hi", ["date"]],
  ["Date,Time,Channel,Notes\n2030-03-25,14:00,general,Ask Ana", ["message"]],
])("just what is missing is named (%#)", async (file, missing) => {
  expect(await readFile(file)).toMatchObject({ view: { missing }, contents: { rows: [] } });
});

test("other rows, the heading or the moderator settle the order of day and month", async () => {
  const days = async (file, choices) => (await posts(file, choices)).map((post) => post.slice(0, 10));
  const dayFirst = dated("04/03/2027", "25/03/2027");
  expect(await days(dayFirst)).toEqual(["2027-03-04", "2027-03-25"]);
  expect((await readFile(dayFirst)).contents.notes).toContain(
    "Dates are read with the **day first**, as `25/03/2027` in row 3 must be.",
  );
  expect(await days(dated("4/3/27", "3/25/27"))).toEqual(["2027-04-03", "2027-03-25"]);
  expect(await days(dated("4/3", "3/25"))).toEqual(["2027-04-03", "2027-03-25"]);
  expect(await days(dated("04.03.2027", "03.25.2027"))).toEqual(["2027-04-03", "2027-03-25"]);
  expect(await days(dated("04/03/2027").replace("date", "Date (MM/DD/YYYY)"))).toEqual(["2027-04-03"]);
  expect(await days(dated("04/03/2027"), { order: "day" })).toEqual(["2027-03-04"]);

  for (const others of [["05/03/2027"], ["25/03/2027", "03/26/2027"], ["27/03/05"]]) {
    expect((await posts(dated("04/03/27", ...others)))[0]).toContain("could be");
  }
});

test("a date with no year that has probably passed gets a warning", async () => {
  const { contents } = await readFile(dated("October 3", "March 3"));
  expect(contents.rows.map(({ warnings }) => warnings)).toEqual([[expect.stringContaining("no year")], []]);
});

test("a repeat column counts from the date", async () => {
  const { contents } = await readFile(
    "date,time,repeat,channel,message\n2027-03-25,14:00,weekly,general,Hi\n2027-03-25,14:00,none,general,Hi",
  );
  expect(contents.rows.map(({ schedule }) => schedule.rule)).toMatchObject([
    { kind: "weekly", weekdays: [4] },
    { kind: "once" },
  ]);
});

test.each([
  ["Tea or coffee?\nCats or dogs?\n", /list with no dates.*announce-template save/],
  ["Question,Category\nTop 3 films of 2026?,Film\nToday or tomorrow?,Life", /list with no dates/],
  ['["Tea or coffee?"]', /list of texts.*announce-template save/],
  ["BEGIN:VCALENDAR\r\nVERSION:2.0\r\n", /calendar file \(`.ics`\)/],
  [`${PLAIN}in 1h,general,"Never closed\nin 2h,general,Hi`, /^Row 3 has a quotation mark/],
  [Buffer.from(`${PLAIN}in 1h,general,\xcf\xf0\xe8\xe2\xe5\xf2`, "latin1"), /encoding is unclear: line 3/],
  [Buffer.concat([Buffer.from(PLAIN), Buffer.from([0xeb])]), /line 2 would read `Ã©`/],
  [Buffer.from(PLAIN.replace("é", "\x8e"), "latin1"), /encoding is unclear/],
  ["%PDF-1.7", /is a PDF/],
  [Buffer.from([0xef, 0xbb, 0xbf, 0xe9]), /damaged/],
])("a file that is no table is refused with the cause (%#)", async (file, cause) => {
  await expect(readFile(file)).rejects.toThrow(cause);
});

test("any text survives protection from formulas, and a typed apostrophe stays", () => {
  const text = fc.string({ unit: fc.constantFrom(..."'=+-@ \t\r\n1e.aM#") });
  fc.assert(
    fc.property(text, (each) => {
      expect(protectCell(each)).not.toMatch(/^[=+\-@\s]/);
      expect(restoreCell(protectCell(each))).toBe(each);
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(restoreCell("'Tis the season")).toBe("'Tis the season");
});
