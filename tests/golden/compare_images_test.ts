import { assert, assertAlmostEquals, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "@std/assert";
import { compareImages } from "../../golden/mod.ts";
import { flat, paint } from "./fixtures/pictures.ts";

const slope = (x: number, y: number) => y > 20 + x / 3 ? [70, 50, 30] : [150, 190, 240];
const hill = paint(96, 64, slope);
/** The hill, with another colour wherever `change` gives one. */
const changed = (change: (x: number, y: number) => number[] | false) =>
  paint(96, 64, (x, y) => change(x, y) || slope(x, y));
const [SKY, GROUND] = [slope(0, 0), slope(0, 63)];

Deno.test("equal pictures have no error, down to one pixel", () => {
  for (const picture of [hill, flat(3, 1, 1)]) {
    const { pass, mean, worst, summary } = compareImages(picture, structuredClone(picture), { exact: true });
    assertEquals([pass, mean, worst, summary], [true, 0, 0, "identical"]);
  }
});

Deno.test("one step of rounding passes, unless the comparison is exact or counts noise; two steps fail", () => {
  assert(compareImages(flat([127, 128, 127]), flat(127)).pass);
  assertFalse(compareImages(flat([127, 128, 127]), flat(127), { ignoreNoise: false }).pass);
  assertFalse(compareImages(flat(129), flat(127)).pass);
  assert(compareImages(flat(129), flat(127), { maxMean: 0.1 }).pass);
  const exact = compareImages(changed((x, y) => x + y === 0 && [151, 190, 240]), hill, { exact: true });
  assertEquals([exact.pass, exact.differentPixels], [false, 1]);
});

Deno.test("pixels that fall on the other side of an edge pass, and so does a lone speck", () => {
  const ragged = changed((x, y) => x % 9 === 0 && (y === 20 + x / 3 ? GROUND : x === 45 && y === 55 && SKY));
  assertEquals(compareImages(ragged, hill).differentPixels, 12);
  assert(compareImages(ragged, hill).pass);
  assertFalse(compareImages(ragged, hill, { ignoreNoise: false }).pass);
});

Deno.test("small changes that are not noise fail, in either direction", () => {
  const cases = {
    "a crack of two pixels": changed((x, y) => x === 30 && y >> 1 === 25 && SKY),
    "a dotted crack": changed((x, y) => x === 30 && y > 44 && y % 3 === 0 && SKY),
    "a crack along an edge": changed((x, y) => x > 30 && x < 40 && y === 21 + Math.floor(x / 3) && [255, 0, 255]),
    "one pixel of a foreign colour": changed((x, y) => x === 30 && y === 50 && [255, 0, 255]),
    "an edge moved by two pixels": changed((x, y) => slope(x, y + 2)),
    "specks all over": changed((x, y) => x % 4 + y % 4 === 0 && (slope(x, y)[0] === SKY[0] ? GROUND : SKY)),
  };
  for (const [name, picture] of Object.entries(cases)) {
    assertFalse(compareImages(picture, hill).pass, name);
    assertFalse(compareImages(hill, picture).pass, name);
  }
});

Deno.test("a small object fails by the worst area, which says where it is", () => {
  const result = compareImages(changed((x, y) => Math.abs(x - 70) < 2 && Math.abs(y - 10) < 2 && GROUND), hill);
  assertEquals([result.pass, result.worstAt], [false, { x: 70, y: 10 }]);
  assertStringIncludes(result.summary, "(within 0.015)");
  assertStringIncludes(result.summary, "(over 0.15) at 70,10, 9 of 6144 pixels differ");
});

Deno.test("alpha counts, and does not hide colour", () => {
  assertFalse(compareImages(flat([9, 9, 9, 200]), flat(9)).pass);
  assertFalse(compareImages(flat([255, 0, 0, 0]), flat([0, 0, 255, 0])).pass);
});

Deno.test("a mask hides what it covers, and no more", () => {
  const inside = (x: number, y: number) => x >= 10 && x < 30 && y >= 5 && y < 15;
  const clock = changed((x, y) => inside(x, y) && [255, 0, 0]);
  const box = { x: 10, y: 5, width: 20, height: 10 };
  for (const mask of [[box], paint(96, 64, (x, y) => inside(x, y) ? 255 : [255, 255, 255, 0])]) {
    assertEquals(compareImages(clock, hill, { mask, exact: true }).summary, "identical");
  }
  assertEquals(compareImages(clock, hill, { mask: [{ ...box, width: 19 }] }).differentPixels, 10);
  assertEquals(clock.pixels[4 * (5 * 96 + 10)], 255, "the caller's picture is untouched");

  const mean = (options = {}) => compareImages(flat(100, 200, 4), flat(110, 200, 4), options).mean;
  assertAlmostEquals(mean({ mask: [{ x: 0, y: 0, width: 100, height: 4 }] }), mean(), 0.01, "a mask does not dilute");
});

Deno.test("pictures of different sizes fail, whatever the limits", () => {
  const { pass, summary } = compareImages(flat(0, 4, 2), flat(0, 2, 4), { maxMean: 1, maxWorst: 1 });
  assertEquals([pass, summary], [false, "the size is 4x2, expected 2x4"]);
});

Deno.test("bad pictures, limits and masks are refused", () => {
  const picture = flat(0);
  const refuses = (options: object, text: string) =>
    assertThrows(() => compareImages(picture, picture, options), Error, text);
  refuses({ maxMean: NaN }, "maxMean is NaN");
  refuses({ maxWorst: 15 }, "maxWorst is 15");
  refuses({ mask: [{ x: 10, y: 0, width: 7, height: 1 }] }, "within 16x16");
  refuses({ mask: flat(0, 2, 2) }, "The mask is 2x2");
  refuses({ mask: flat(255) }, "covers every pixel");
  assertThrows(() => compareImages({ ...picture, width: 15 }, picture), RangeError, "has 1024 bytes");
  assertThrows(() => compareImages(picture, flat(0, 0, 0)), TypeError, "The expected picture");
  assertThrows(() => compareImages({ ...picture, pixels: new Float32Array(1024) as never }, picture), TypeError);
});
