import { Refusal } from "../../src/base/refusal.ts";
import { contentTypeOf } from "../../src/message/files.ts";
import { type Message, textMessage } from "../../src/message/message.ts";

export function message(parts: Partial<Message>) {
  return { ...textMessage(""), ...parts };
}

export function file(name: string, size = 1000) {
  return { key: "key", name, size, contentType: contentTypeOf(name) };
}

export function poll(question = "When?", answers = ["Friday", "Sunday"]) {
  return { question: { text: question }, answers: answers.map((text) => ({ poll_media: { text } })) };
}

export function repeated<T>(count: number, item: T) {
  return Array.from({ length: count }, () => item);
}

export function refusalOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error("Expected a refusal");
}
