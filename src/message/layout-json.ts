// Reads layout components as editors and Discord write them.
import * as v from "valibot";
import type { JsonObject } from "../base/json.ts";
import { isObject } from "../base/json.ts";
import { readJsonColour } from "./colour.ts";
import { fault } from "./fault.ts";
import { attachedName } from "./files.ts";
import { type Notes, readList, readPart } from "./loose-json.ts";
import { type LayoutBlock, type LayoutChild, LayoutType, LINK_STYLE, layoutSchemas } from "./message.ts";

const { row, button, section, text, thumbnail, gallery, file, separator, container } = LayoutType;
const BLOCK_TYPES: readonly unknown[] = [section, text, gallery, file, separator, container];

/** Rows of buttons alone are no layout: any message can have them. */
export function isLayoutBlock(value: unknown): boolean {
  return isObject(value) && BLOCK_TYPES.includes(value.type);
}

export function isLinkButton({ type, style }: JsonObject): boolean {
  return type === button && style === LINK_STYLE;
}

export function readLayout(components: readonly JsonObject[], notes: Notes): LayoutBlock[] {
  return components.flatMap((given, index): LayoutBlock[] => {
    const path = `components[${index}]`;
    if (given.type !== container) return readChild(given, path, notes);
    const { components: children, ...frame } = given;
    if (typeof frame.accent_color === "string") {
      frame.accent_color = readJsonColour(frame.accent_color, `${path}.accent_color`, notes.warnings);
    }
    const inside = eachOf(children, path, (child, childPath) => readChild(child, childPath, notes));
    // All that it held may have been left out.
    if (children !== undefined && inside.length === 0) return [];
    const empty = readPart(layoutSchemas.container, { ...frame, components: [] }, path, notes.leftOut);
    return [{ ...empty, components: inside }];
  });
}

function readChild(given: JsonObject, path: string, notes: Notes): LayoutChild[] {
  const { leftOut } = notes;
  switch (given.type) {
    case text:
      return [readPart(layoutSchemas.text, given, path, leftOut)];
    case gallery:
      return [readPart(layoutSchemas.gallery, given, path, leftOut)];
    case separator:
      return [readPart(layoutSchemas.separator, given, path, leftOut)];
    case section:
      return readSection(given, path, notes);
    case file: {
      const { name: _name, size: _size, ...written } = given;
      const read = readPart(layoutSchemas.file, written, path, leftOut);
      // A fetched message has Discord's own address here, which no post may give.
      return attachedName(read.file.url) ? [read] : leaveOut(path, notes);
    }
    case row: {
      const components = eachOf(given.components, path, (item, itemPath) =>
        isLinkButton(item)
          ? [readPart(layoutSchemas.button, item, itemPath, leftOut)]
          : leaveOut(itemPath, notes),
      );
      return components.length > 0 ? [{ type: row, components }] : [];
    }
    default:
      throw fault(path, "cannot stand here. Use text, a section, a gallery, a file, a separator or a row.");
  }
}

/** Without an accessory that can be kept, its texts stand alone. */
function readSection({ components, accessory }: JsonObject, path: string, notes: Notes): LayoutChild[] {
  const texts = eachOf(components, path, (item, itemPath) => {
    if (item.type !== text) throw fault(itemPath, "must be text: a section holds nothing else.");
    return [readPart(layoutSchemas.text, item, itemPath, notes.leftOut)];
  });
  const accessoryPath = `${path}.accessory`;
  if (!isObject(accessory)) return texts;
  if (accessory.type !== thumbnail && !isLinkButton(accessory))
    return [...leaveOut(accessoryPath, notes), ...texts];
  const schema = v.variant("type", [layoutSchemas.thumbnail, layoutSchemas.button]);
  const kept = readPart(schema, accessory, accessoryPath, notes.leftOut);
  return [{ type: section, components: texts, accessory: kept }];
}

function eachOf<T>(components: unknown, path: string, read: (item: JsonObject, path: string) => T[]): T[] {
  const listPath = `${path}.components`;
  return readList(components, listPath).flatMap((item, index) => read(item, `${listPath}[${index}]`));
}

function leaveOut(path: string, { leftOut }: Notes): never[] {
  leftOut.push(path);
  return [];
}
