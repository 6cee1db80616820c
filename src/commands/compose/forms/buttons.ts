import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { type Form, linesOf, textField } from "./form.ts";

const EXAMPLE = "Sign up https://example.com/join";

export const buttons: Form = {
  title: "Link buttons",
  fields({ draft }) {
    const lines = draft.message.buttons.map(({ label = "", url }) => `${label} ${url}`.trim());
    return [
      textField("buttons", "Buttons", lines.join("\n"), {
        hint: "One to a line: its label, then its web address",
        placeholder: EXAMPLE,
        multiline: true,
      }),
    ];
  },
  apply({ draft: { message } }, input) {
    const typed = linesOf(input.text("buttons")).map((line) => {
      const words = line.split(/\s+/);
      const url = words.pop() ?? "";
      // An emoji, which only JSON can give, stays with its address.
      const button = {
        ...message.buttons.find((old) => old.url === url),
        label: words.join(" ") || undefined,
        url,
      };
      if ((button.label || button.emoji) && /[:{]/.test(url)) return button;
      throw new Refusal(
        `${code(line)} is not a button. Type a label and then a web address, as in ${code(EXAMPLE)}.`,
      );
    });
    return { message: { ...message, buttons: typed } };
  },
};
