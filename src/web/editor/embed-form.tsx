import type { VNode } from "preact";
import { hexColor } from "../../message/colour.ts";
import type { Embed, StoredFile } from "../../message/message.ts";
import { isPicture } from "../renderer/pictures.ts";
import { useApp } from "../shell/context.ts";
import { instantOf, readWall, wallOf, wallText } from "../shell/format.ts";
import { Button, Check, DateInput } from "../ui/controls.tsx";
import { Field, Fold, ItemTools } from "./field.tsx";
import { AddressField, TextField } from "./texts.tsx";

const SWATCHES = {
  Blurple: 0x5865f2,
  Green: 0x2ecc71,
  Gold: 0xf1c40f,
  Orange: 0xe67e22,
  Red: 0xe74c3c,
  Pink: 0xeb459e,
};

interface Props {
  path: string;
  embed: Embed;
  files: StoredFile[];
  onChange(embed: Embed): void;
}

function Colour({ path, embed, onChange }: Props): VNode {
  const set = (color: number | undefined): void => onChange({ ...embed, color });
  return (
    <Field name={`${path}.color`} label="Colour">
      {(control) => (
        <div class="swatches">
          {Object.entries(SWATCHES).map(([name, color]) => (
            <button
              type="button"
              aria-label={name}
              aria-pressed={color === embed.color}
              style={{ background: hexColor(color) }}
              onClick={() => set(color === embed.color ? undefined : color)}
            />
          ))}
          <input
            {...control}
            type="color"
            value={hexColor(embed.color ?? 0xcccccc)}
            onInput={(event) => set(Number.parseInt(event.currentTarget.value.slice(1), 16))}
          />
        </div>
      )}
    </Field>
  );
}

/** A web address, or one of the message's own pictures. */
function PictureField(props: {
  name: string;
  label: string;
  value: string | undefined;
  files: StoredFile[];
  onChange(url: string): void;
}): VNode {
  const { value, files, onChange } = props;
  const own = files.filter(
    ({ name, contentType }) => isPicture(contentType) && value !== `attachment://${name}`,
  );
  return (
    <div class="field">
      <AddressField {...props} />
      {own.map(({ name }) => (
        <button type="button" class="link" onClick={() => onChange(`attachment://${name}`)}>
          Use {name}
        </button>
      ))}
    </div>
  );
}

function EmbedFields({ path, embed, onChange }: Props): VNode {
  const { fields = [] } = embed;
  const set = (next: typeof fields): void => onChange({ ...embed, fields: next });
  return (
    <Fold name={`${path}.fields`} title="Fields" note={fields.map(({ name }) => name).join(", ")}>
      {fields.map((field, index) => {
        const change = (part: Partial<typeof field>): void => set(fields.with(index, { ...field, ...part }));
        const name = `${path}.fields[${index}]`;
        return (
          <div class="item">
            <div class="pair">
              <TextField
                name={`${name}.name`}
                label={`Name of field ${index + 1}`}
                value={field.name}
                onChange={(text) => change({ name: text })}
              />
              <TextField
                name={`${name}.value`}
                label={`Text of field ${index + 1}`}
                rows={1}
                value={field.value}
                onChange={(value) => change({ value })}
              />
            </div>
            <div class="item-tools">
              <Check checked={field.inline} onChange={(inline) => change({ inline })}>
                Side by side
              </Check>
              <ItemTools what="field" items={fields} index={index} onChange={set} />
            </div>
          </div>
        );
      })}
      <Button icon="plus" onClick={() => set([...fields, { name: "", value: "" }])}>
        Add a field
      </Button>
    </Fold>
  );
}

export function EmbedForm(props: Props): VNode {
  const { path, embed, files, onChange } = props;
  const { zone } = useApp();
  const { author = { name: "" }, footer = { text: "" }, image, thumbnail, timestamp = "" } = embed;
  const set = (change: Partial<Embed>): void => onChange({ ...embed, ...change });
  const stampedAt = Date.parse(timestamp);
  return (
    <>
      <TextField
        name={`${path}.title`}
        label="Title"
        value={embed.title}
        onChange={(title) => set({ title })}
      />
      <TextField
        name={`${path}.description`}
        label="Description"
        rows={3}
        value={embed.description}
        onChange={(description) => set({ description })}
      />
      <div class="pair">
        <Colour {...props} />
        <AddressField
          name={`${path}.url`}
          label="The title's link"
          value={embed.url}
          onChange={(url) => set({ url })}
        />
      </div>
      <div>
        <EmbedFields {...props} />
        <Fold name={`${path}.image`} title="Pictures" note={image?.url || thumbnail?.url}>
          <div class="pair">
            <PictureField
              name={`${path}.image.url`}
              label="Image"
              value={image?.url}
              files={files}
              onChange={(url) => set({ image: { url } })}
            />
            <PictureField
              name={`${path}.thumbnail.url`}
              label="Thumbnail"
              value={thumbnail?.url}
              files={files}
              onChange={(url) => set({ thumbnail: { url } })}
            />
          </div>
        </Fold>
        <Fold name={`${path}.author`} title="Author" note={author.name}>
          <TextField
            plain
            name={`${path}.author.name`}
            label="Author's name"
            value={author.name}
            onChange={(name) => set({ author: { ...author, name } })}
          />
          <div class="pair">
            <AddressField
              name={`${path}.author.url`}
              label="Author's link"
              value={author.url}
              onChange={(url) => set({ author: { ...author, url } })}
            />
            <PictureField
              name={`${path}.author.icon_url`}
              label="Author's icon"
              value={author.icon_url}
              files={files}
              onChange={(icon_url) => set({ author: { ...author, icon_url } })}
            />
          </div>
        </Fold>
        <Fold name={`${path}.footer`} title="Footer" note={footer.text}>
          <TextField
            plain
            name={`${path}.footer.text`}
            label="Footer's text"
            value={footer.text}
            onChange={(text) => set({ footer: { ...footer, text } })}
          />
          <div class="pair">
            <PictureField
              name={`${path}.footer.icon_url`}
              label="Footer's icon"
              value={footer.icon_url}
              files={files}
              onChange={(icon_url) => set({ footer: { ...footer, icon_url } })}
            />
            <Field name={`${path}.timestamp`} label="Time shown">
              {(control) => (
                <DateInput
                  id={control.id}
                  type="datetime-local"
                  value={Number.isNaN(stampedAt) ? "" : wallText(wallOf(stampedAt, zone))}
                  onChange={(value) => {
                    const wall = readWall(value);
                    set({
                      timestamp: Number.isNaN(wall) ? "" : new Date(instantOf(wall, zone)).toISOString(),
                    });
                  }}
                />
              )}
            </Field>
          </div>
        </Fold>
      </div>
    </>
  );
}
