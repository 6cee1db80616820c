import { type Form, linesOf, textField } from "./form.ts";

export const buttons: Form = {
  title: "Link buttons",
  fields({ draft }) {
    const lines = draft.message.buttons.map(({ label = "", url }) => `${label} ${url}`.trim());
    return [
      textField("buttons", "Buttons", lines.join("\n"), {
        hint: "One to a line: its label, then its web address",
        placeholder: "Sign up https://example.com/join",
        multiline: true,
      }),
    ];
  },
  apply({ draft: { message } }, input) {
    const typed = linesOf(input.text("buttons")).map((line) => {
      const words = line.split(/\s+/);
      const url = words.pop() ?? "";
      // An emoji, which only JSON can give, stays with its address.
      return { ...message.buttons.find((old) => old.url === url), label: words.join(" ") || undefined, url };
    });
    return { message: { ...message, buttons: typed } };
  },
};
