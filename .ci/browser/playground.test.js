// `parselab serve`, used as a student would.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after } from "node:test";
import { SPECIALS, SPECIALS_GRAMMAR, check, nodes, parselab, sees, settled } from "./browser.js";

const server = spawn(parselab, ["serve", "--port", "0", "--time-limit", "60"], {
  stdio: ["ignore", "pipe", "inherit"],
});
after(() => server.kill());
const [greeting] = await once(server.stdout, "data");
const home = String(greeting).match(/http:\S+/)?.[0] ?? assert.fail(String(greeting));

check(
  "edit a grammar, see its conflict, mend it, step, switch parser and reload",
  home,
  async (page) => {
    await page.goto(home);
    await sees(page, "#input .verdict", "accepted");
    assert.equal(await page.inputValue("#examples"), "sample");

    await page.fill("#grammar-text", "E -> E + E | id");
    await page.fill("#input-text", "a + b + c");
    await sees(page, ".problem-part", "shift/reduce");
    await sees(page, "td.conflict", /s\d\/r1/);
    await page.locator("#parser-slr.refused").waitFor({ state: "attached" });
    await page.click("#tab-conflicts");
    await sees(page, "#parts", "ambiguous");

    await page.fill("#grammar-text", "E -> E + T | T\nT -> id");
    await page.click("#tab-steps");
    await sees(page, "#count", "1 of 12");
    await page.keyboard.press("ArrowRight");
    await page.click("#forward");
    await sees(page, "[data-column=action]", "reduce E → T");
    await sees(page, "[data-column=stack]", "0 T 2");
    await sees(page, "#table td.current", "r2");
    assert.equal(await nodes(page, "built"), "T a");

    await page.check("#parser-ll1");
    await sees(page, "#direction", "from the root down");
    await page.keyboard.press("ArrowRight");
    assert.deepEqual([await nodes(page, "open"), await nodes(page, "built")], ["E", ""]);

    await page.waitForURL(/step=2/);
    await page.reload();
    await sees(page, "#count", /^2 of/);
    assert.equal(await page.inputValue("#grammar-text"), "E -> E + T | T\nT -> id");
    assert.equal(await page.inputValue("#input-text"), "a + b + c");
    assert.ok(await page.isChecked("#parser-ll1"));
  },
);

// Links are stored by people. This one may never be edited to make the check pass.
check("a link of version 1 opens", home, async (page) => {
  const link =
    "v=1&view=steps&parser=lalr&step=3&force=1&regex=a%2Bb&match=aab&input=x+%2B+y&grammar=E+%E2%86%92+E+%2B+E%0A++%7C+id";
  await page.goto(`${home}#${link}`);
  await sees(page, "#count", "3 of 7");
  assert.equal(await page.inputValue("#grammar-text"), "E → E + E\n  | id");
  assert.equal(await page.inputValue("#input-text"), "x + y");
  assert.ok((await page.isChecked("#parser-lalr")) && (await page.isChecked("#force")));
  await page.click("#tab-regex");
  await sees(page, ".note-part", "The text matches");
  await page.goto(`${home}#v=99`);
  await sees(page, "#notice", "later release");
});

check("mistakes are marked in place, with ASL's hints", home, async (page) => {
  await page.goto(home);
  await page.fill("#input-text", 'Begin a : integer\nPrint "😀é"  Pritn a\nEnd');
  await sees(page, "#input mark.error", /^Pritn$/);
  await sees(page, "#input .diagnostics", /print/i);
  await page.fill("#grammar-text", "%token x /(/\nS -> x");
  await sees(page, "#grammar .verdict", "1 error");
  await page.click("#tab-regex");
  await page.fill("#regex", "(a");
  await sees(page, ".problem-part", "pattern:1");
});

check("a late answer never replaces a newer one", home, async (page) => {
  await page.goto(`${home}#v=1&view=sets&grammar=S+-%3E+first`);
  await sees(page, "#parts", "first");
  /** @type {Promise<import("playwright-core").Route>} */
  const held = new Promise((resolve) => page.route("**/view", resolve, { times: 1 }));
  await page.fill("#grammar-text", "S -> stale");
  const route = await held;
  const response = await route.fetch();
  await page.fill("#grammar-text", "S -> newest");
  await sees(page, "#parts", "newest");
  await route.fulfill({ response });
  await page.waitForTimeout(300);
  assert.doesNotMatch(await page.innerText("#parts"), /stale/);
});

check(
  "symbols stay text in every tab, and a narrow page never scrolls sideways",
  home,
  async (page) => {
    await page.setViewportSize({ width: 380, height: 700 });
    await page.goto(
      `${home}#${new URLSearchParams({ v: "1", grammar: SPECIALS_GRAMMAR, input: SPECIALS.join(" ") })}`,
    );
    for (const tab of await page.locator("[role=tab]:visible").all()) {
      await tab.click();
      await settled(page);
      const [name, text] = [await tab.innerText(), (await page.textContent("#view")) ?? ""];
      if (["Steps", "Tokens", "Tree", "Automaton", "Table"].includes(name)) {
        SPECIALS.forEach((symbol) => assert.ok(text.includes(symbol), `${name} lost ${symbol}`));
      }
      assert.equal(await page.locator("img").count(), 0);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380, name);
    }
  },
);

check("the keyboard alone chooses a view and a parser, and plays", home, async (page) => {
  await page.goto(`${home}#v=1&view=tokens&grammar=S+-%3E+a+S+%7C+b&input=a+b`);
  await page.focus("#input-text");
  for (const key of ["Tab", "ArrowLeft", "Tab", "ArrowLeft"]) await page.keyboard.press(key);
  await sees(page, "#direction", "from the root down");
  for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await sees(page, "[data-column=action]", "accept");
  await sees(page, "#play", "Play");
});
