/** The package ships its Zod schemas without types. These are the ones in use, with what each lets through. */
declare module "discord-api-spec/zod" {
  import type * as Api from "discord-api-types/v10";

  type Maybe<T> = T | null | undefined;
  type Wire<T> = import("./protocol.ts").Wire<T>;
  type EventBody = import("./events/protocol.ts").EventBody;
  type MessageBody = import("./protocol.ts").MessageBody;

  export type Issue = {
    code: string;
    path: PropertyKey[];
    errors?: Issue[][];
    maximum?: number;
    minimum?: number;
  };
  export type Schema<T> = {
    safeParse(value: unknown): { success: true; data: T } | { success: false; error: { issues: Issue[] } };
  };

  export const MessageCreateRequestSchema: Schema<MessageBody>;
  export const MessageEditRequestPartialSchema: Schema<MessageBody>;
  export const CreateTextThreadWithMessageRequestSchema: Schema<Api.RESTPostAPIChannelMessagesThreadsJSONBody>;
  export const UpdateThreadRequestPartialSchema: Schema<Api.RESTPatchAPIChannelJSONBody>;
  export const IncomingWebhookUpdateRequestPartialSchema: Schema<MessageBody>;
  export const IncomingWebhookRequestPartialSchema: Schema<Wire<Api.RESTPostAPIWebhookWithTokenJSONBody>>;
  export const CreateForumThreadRequestSchema: Schema<Wire<Api.RESTPostAPIGuildForumThreadsJSONBody>>;
  export const ApplicationFormPartialSchema: Schema<Api.RESTPatchCurrentApplicationJSONBody>;
  export const ApplicationCommandUpdateRequestSchema: Schema<import("./protocol.ts").CommandBody>;

  export const StageScheduledEventCreateRequestSchema: Schema<EventBody>;
  export const StageScheduledEventPatchRequestPartialSchema: Schema<EventBody>;
  export const VoiceScheduledEventCreateRequestSchema: Schema<EventBody>;
  export const VoiceScheduledEventPatchRequestPartialSchema: Schema<EventBody>;
  export const ExternalScheduledEventCreateRequestSchema: Schema<EventBody>;
  export const ExternalScheduledEventPatchRequestPartialSchema: Schema<EventBody>;

  export const CreateMessageInteractionCallbackRequestSchema: Schema<{ data?: Maybe<MessageBody> }>;
  export const UpdateMessageInteractionCallbackRequestSchema: Schema<{ data?: Maybe<MessageBody> }>;
  export const ModalInteractionCallbackRequestSchema: Schema<{ data: import("./protocol.ts").Modal }>;
  export const ApplicationCommandAutocompleteCallbackRequestSchema: Schema<{
    data?: { choices?: Maybe<import("./protocol.ts").Choice[]> };
  }>;
}
