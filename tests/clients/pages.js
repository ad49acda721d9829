// What the browser tests do with a page.

import assert from "node:assert/strict";

import axe from "axe-core";
import jsQR from "jsqr";

/** axe finds nothing, and the page fits the window. */
export async function assertUsable(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false, preload: false }));
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    "the page scrolls sideways",
  );
}

/** Reaches a control with the Tab key alone, and presses a key on it. */
export async function byKeys(page, control, key) {
  const node = await control.elementHandle();
  const way = () =>
    node.evaluate(
      (it) =>
        it !== document.activeElement &&
        (it.compareDocumentPosition(document.activeElement) & it.DOCUMENT_POSITION_FOLLOWING
          ? "Shift+Tab"
          : "Tab"),
    );
  for (let step = await way(), count = 0; step; step = await way()) {
    assert.ok(count++ < 200, "the keyboard cannot reach it");
    await page.keyboard.press(step);
  }
  if (key) await page.keyboard.press(key);
}

export async function qrCodeOf(image) {
  const [pixels, width, height] = await image.evaluate(async (picture) => {
    await picture.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 570, height: 720 });
    const drawing = canvas.getContext("2d");
    drawing.drawImage(picture, 0, 0, canvas.width, canvas.height);
    return [drawing.getImageData(0, 0, canvas.width, canvas.height).data.join(), canvas.width, canvas.height];
  });
  return jsQR(Uint8ClampedArray.from(pixels.split(",")), width, height)?.data;
}
