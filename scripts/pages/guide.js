// The docs as pages that the Worker serves, so that `/announce help` has somewhere to lead in every deployment.
import { copyFile, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Marked } from "marked";

const HERE = dirname(fileURLToPath(import.meta.url));
const DOCS = join(HERE, "..", "..", "docs");

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link")
      token.href = token.href.replace(/^guide\.md/, "./").replace(/^([\w-]+)\.md/, "$1");
  },
  renderer: {
    // With GitHub's anchors, which the docs link to.
    heading({ depth, text, tokens }) {
      const anchor = text
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
      return `<h${depth} id="${anchor}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
  },
});

/** @param {string} text */
function page(text) {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${/^# (.+)/.exec(text)?.[1]} · Bellman</title>
<link rel="icon" href="../calendar/bell.svg">
<link rel="stylesheet" href="guide.css">
<nav><a href="./">Bellman</a></nav>
<main>${markdown.parse(text, { async: false })}</main>
`;
}

/** @param {string} folder */
export async function writeGuide(folder) {
  await mkdir(folder, { recursive: true });
  await copyFile(join(HERE, "guide.css"), join(folder, "guide.css"));
  for (const name of await readdir(DOCS)) {
    const source = join(DOCS, name);
    if (name.endsWith(".png")) await copyFile(source, join(folder, name));
    if (!name.endsWith(".md")) continue;
    const target = name === "guide.md" ? "index.html" : name.replace(/md$/, "html");
    await writeFile(join(folder, target), page(await readFile(source, "utf8")));
  }
}
