import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { messageOf } from "../client/http.ts";
import { useApp } from "../shell/context.ts";
import { Frame } from "../shell/frame.tsx";
import type { Go, Place } from "../shell/place.ts";
import { Button, Empty, Note } from "../ui/controls.tsx";
import { useTemplates } from "./load.ts";
import { pasteList } from "./paste.tsx";
import { Template } from "./template.tsx";

export function TemplatesScreen({ place, go }: { place: Place; go: Go }): VNode {
  const app = useApp();
  const { value: all, error } = useTemplates();
  const choose = (templateId: number): void => go({ templateId });
  const chosen = all?.find(({ id }) => id === place.templateId) ?? all?.[0];
  // Or else a new name that sorts later would put another template in its place.
  useLayoutEffect(() => {
    if (chosen && !place.templateId) choose(chosen.id);
  }, [chosen?.id, place.templateId]);
  const create = (
    <Button look={chosen ? "plain" : "primary"} icon="plus" onClick={() => pasteList(app, undefined, choose)}>
      New template
    </Button>
  );
  const toolbar = (
    <>
      <h1>Templates</h1>
      {chosen && create}
    </>
  );
  return (
    <Frame place={place} go={go} toolbar={toolbar}>
      <Note text={error ? messageOf(error) : undefined} />
      {all?.length === 0 && (
        <Empty
          icon="stack"
          title="No templates yet"
          text="A template is a message to use again, or a list that a repeat posts from in turn, such as a question of the day."
        >
          {create}
        </Empty>
      )}
      {chosen && (
        <div class="templates">
          <nav aria-label="Templates">
            {all?.map(({ id, name, message_count }) => (
              <button key={id} type="button" aria-current={id === chosen.id} onClick={() => choose(id)}>
                <strong class="cut">{name}</strong>
                <small>{plural(message_count, "message")}</small>
              </button>
            ))}
          </nav>
          <Template key={chosen.id} id={chosen.id} />
        </div>
      )}
    </Frame>
  );
}
