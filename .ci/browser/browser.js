// What both sets of checks need: a browser whose console must stay clean, and ways to read a page.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const parselab = process.env.PARSELAB ?? assert.fail("PARSELAB is not set");

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? assert.fail("CHROMIUM is not set"),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});
after(() => browser.close());

/** Symbols that are markup somewhere, and a grammar of them. */
export const SPECIALS = [
  "</script>",
  "<!--",
  "<img/src=x>",
  "</template>",
  "\\",
  "{",
  "|",
  "&",
  "%",
  "_",
  "#",
  "εε",
];
export const SPECIALS_GRAMMAR = `s -> ${SPECIALS.map((symbol) => JSON.stringify(symbol)).join(" ")}`;

/**
 * A test with a page of its own. It fails on any error in the console, and on any request that
 * is not for something under `home`.
 * @param {string} name
 * @param {string} home
 * @param {(page: Page) => Promise<void>} body
 * @returns {void}
 */
export function check(name, home, body) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    /** @type {string[]} */
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("request", (request) => request.url().startsWith(home) || faults.push(request.url()));
    try {
      await body(page);
    } finally {
      await page.close();
      assert.deepEqual(faults, []);
    }
  });
}

/**
 * Waits until something that `selector` finds is shown with `text` in it.
 * @param {Page} page @param {string} selector @param {string | RegExp} text
 * @returns {Promise<void>}
 */
export function sees(page, selector, text) {
  return page.locator(selector).filter({ hasText: text, visible: true }).first().waitFor();
}

/**
 * The labels of the tree's nodes that are at `stage`, in preorder.
 * @param {Page} page @param {string} stage
 * @returns {Promise<string>}
 */
export async function nodes(page, stage) {
  return (await page.locator(`#tree [data-stage=${stage}] text`).allTextContents()).join(" ");
}

/** @param {Page} page @returns {Promise<void>} */
export async function settled(page) {
  await page.locator("body:not([class*=awaits])").waitFor();
}
