import { assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { type PassDeclaration, planFrame, type TextureSpec } from "../../../render/graph/plan.ts";

const BYTES: TextureSpec = { format: "rgba8unorm" };
const maker = (name: string, reads: string[] = [], spec = BYTES) => ({ name, reads, creates: { [name]: spec } });
const order = (passes: PassDeclaration[], output: string) => planFrame(passes, output).passes.map(({ name }) => name);

Deno.test("passes run after what they read, and those that the output does not need are dropped", () => {
  assertEquals(order([maker("c", ["b", "a"]), maker("idle", ["a"]), maker("b", ["a"]), maker("a")], "c"), [
    "a",
    "b",
    "c",
  ]);
});

Deno.test("changes run in the order given, and before any reader", () => {
  const changer = (name: string) => ({ name, changes: ["a"] });
  assertEquals(order([maker("b", ["a"]), changer("y"), maker("a"), changer("x")], "b"), ["a", "y", "x", "b"]);
});

Deno.test("textures are shared only where they are alike and their lives do not overlap", () => {
  const slotsOf = (first: PassDeclaration, third = BYTES) =>
    planFrame([first, maker("b", ["a"]), maker("c", ["b"], third), maker("d", ["c"])], "d").slots;
  assertEquals([...slotsOf(maker("a")).values()], [0, 1, 0, 1]);
  for (const unlike of [{ format: "r32float" }, { shrink: 2 }, { storage: true }, { lasting: true }] as const) {
    assertNotEquals(slotsOf(maker("a"), { ...BYTES, ...unlike }).get("c"), 0);
  }
  assertNotEquals(slotsOf(maker("a", [], { ...BYTES, lasting: true })).get("c"), 0);
  assertNotEquals(slotsOf({ ...maker("a"), rate: "first" }).get("c"), 0);
});

Deno.test("a graph that cannot run is refused by the names of its passes", () => {
  assertThrows(() => order([maker("a", ["b"]), maker("b", ["a"])], "a"), Error, '"a" needs "b" needs "a"');
  assertThrows(() => order([maker("a", ["colour"])], "a"), Error, 'the pass "a" needs "colour", which no pass makes');
  assertThrows(() => order([maker("a"), { name: "b", provides: ["a"] }], "a"), Error, '"a" and "b" both make "a"');
});
