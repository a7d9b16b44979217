import { test as base, expect } from "@playwright/test";

export { expect };

/**
 * Playwright's `test`, where an uncaught error or a console error on any page fails the test.
 * A test that provokes one says so with `test.use({ expectedErrors: /pattern/ })`.
 */
export const test = base.extend({
  expectedErrors: [undefined, { option: true }],

  context: async ({ context, expectedErrors }, use) => {
    const errors = [];
    context.on("weberror", (event) => errors.push(event.error().stack || String(event.error())));
    context.on("console", (message) => {
      if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
    });
    await use(context);
    const unexpected = [...new Set(errors)].filter((error) => !expectedErrors?.test(error));
    expect(unexpected, "errors in the page").toEqual([]);
  },
});
