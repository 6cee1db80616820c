import { useEffect } from "preact/hooks";

/** Takes files that are dropped anywhere on the page, which is marked `data-dropping` while they hover. */
export function useDroppedFiles(take: (files: File[]) => void, isOn = true): void {
  useEffect(() => {
    if (!isOn) return;
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.toggleAttribute("data-dropping", event.type === "dragover");
      if (event.type === "drop") take([...event.dataTransfer.files]);
    }
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, handle);
    return () => {
      for (const type of types) removeEventListener(type, handle);
    };
  });
}

export function chooseFiles(take: (files: File[]) => void, multiple = true): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple });
  input.onchange = () => take([...(input.files ?? [])]);
  input.click();
}
