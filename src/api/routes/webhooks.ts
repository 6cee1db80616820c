import {
  addWebhook,
  editWebhook,
  getWebhook,
  ownWebhooks,
  removeWebhook,
} from "../../features/credentials/webhooks.ts";
import { blaming } from "../errors.ts";
import { route } from "../route.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import { createBody, showWebhook, updateBody, webhookJson } from "../schemas/webhooks.ts";

export const webhookRoutes = [
  route({
    name: "listWebhooks",
    summary: "List your webhooks",
    methods: ["GET"],
    path: "/webhooks",
    only: "token",
    query: pageQuery,
    answer: pageJson(webhookJson),
    async run(context, input) {
      const { page } = input.query();
      const { offset, limit } = windowOf(page);
      const all = await ownWebhooks(context);
      return showPage(page, all.slice(offset, offset + limit).map(showWebhook), all.length);
    },
  }),
  route({
    name: "createWebhook",
    summary: "Add a Discord webhook of this server",
    methods: ["POST"],
    path: "/webhooks",
    only: "token",
    body: createBody,
    answer: webhookJson,
    creates: true,
    async run(context, input) {
      const { fields } = await input.body();
      return showWebhook(await blaming("url", ["channel"], () => addWebhook(context, fields)));
    },
  }),
  route({
    name: "readWebhook",
    summary: "Read a webhook",
    methods: ["GET"],
    path: "/webhooks/:id",
    only: "token",
    answer: webhookJson,
    run: async (context, input) => showWebhook(await getWebhook(context, input.id())),
  }),
  route({
    name: "updateWebhook",
    summary: "Rename a webhook, or replace its URL",
    methods: ["PATCH", "PUT"],
    path: "/webhooks/:id",
    only: "token",
    body: updateBody,
    answer: webhookJson,
    async run(context, input) {
      const before = await getWebhook(context, input.id());
      const { fields } = await input.body();
      return showWebhook(await blaming("url", ["channel"], () => editWebhook(context, before, fields)));
    },
  }),
  route({
    name: "deleteWebhook",
    summary: "Forget a webhook that no announcement needs",
    methods: ["DELETE"],
    path: "/webhooks/:id",
    only: "token",
    run: async (context, input) => removeWebhook(context, await getWebhook(context, input.id())),
  }),
];
