import { fromAttachment } from "../../../features/files/files.ts";
import { MAX_FILES } from "../../../message/files.ts";
import { choicesField, type Form, uploadField } from "./form.ts";

export const filesField = uploadField("files", "Add files", MAX_FILES, "Pictures, video or documents");

export const files: Form = {
  title: "Files",
  fields({ draft }) {
    const options = draft.message.files.map(({ key, name }) => ({ label: name, value: key }));
    return options.length > 0
      ? [filesField, choicesField("remove", "Remove files", [], { options })]
      : [filesField];
  },
  apply({ context, draft: { message } }, input) {
    const kept = message.files.filter(({ key }) => !input.values("remove").includes(key));
    return {
      message: { ...message, files: kept },
      newFiles: input.attachments("files").map((attachment) => fromAttachment(context, attachment)),
    };
  },
};
