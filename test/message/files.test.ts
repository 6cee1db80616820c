import fc from "fast-check";
import { expect, test } from "vitest";
import { checkFiles, contentTypeOf, safeFileName } from "../../src/message/files.ts";
import { file, refusalOf, repeated } from "./fixtures.ts";

const MIB = 1024 * 1024;

test("ten files of the allowed types pass, in any letter case and up to each limit", () => {
  const small = ["jpeg", "PNG", "gif", "webp", "Mov", "avi", "docx"].map((type) => file(`a.${type}`));
  const large = [file("a.JPG", 10 * MIB), file("a.mp4", 10 * MIB), file("a.pdf", 4 * MIB - 7000)];
  expect(() => checkFiles([...small, ...large])).not.toThrow();
});

test.each([
  ["eleven files", repeated(11, file("a.png")), "files", "there are 11"],
  ["a file one byte too large", [file("a.png"), file("b.png", 10 * MIB + 1)], "files[1]", "10.1 MB"],
  ["more than one request holds", repeated(3, file("a.png", 9 * MIB)), "files", "27 MB"],
  ["an empty file", [file("a.png", 0)], "files[0]", "is empty"],
  ["a program", [file("a.png.exe")], "files[0]", "a.png.exe"],
  ["a name with no type", [file("png")], "files[0]", "Use jpg"],
])("%s: refused with the cause", (_, files, field, words) => {
  const refusal = refusalOf(() => checkFiles(files, 10 * 1024 * 1024));
  expect(refusal.field).toBe(field);
  expect(refusal.message).toContain(words);
});

test.each([
  ["Summer party (2).PNG", "Summer_party_2_.PNG"],
  ["SPOILER_map.v2.png", "SPOILER_map.v2.png"],
  ["Menü 予定.pdf", "Menü_予定.pdf"],
  ["C:\\photos\\../cat.jpg", "cat.jpg"],
  ['a"\r\nb: c.txt', "a_b_c.txt"],
  [".png", "file.png"],
  [`${"a".repeat(300)}.gif`, `${"a".repeat(80)}.gif`],
])("the file %j is posted under a name that can be recognised", (name, safe) => {
  expect(safeFileName(name)).toBe(safe);
});

test("any name becomes one that fits a header, keeps its type and does not change again", () => {
  const stems = fc.oneof(fc.string(), fc.string({ unit: "binary", maxLength: 120 }));
  const property = fc.property(stems, (stem) => {
    const safe = safeFileName(`${stem}.png`);
    expect(safe).not.toMatch(/["\\/;\s\p{C}]/u);
    expect(contentTypeOf(safe)).toBe("image/png");
    expect(safeFileName(safe)).toBe(safe);
  });
  fc.assert(property, { seed: 1 });
});
