import { HEAT_COLOURS } from "./heat_map.ts";

/** The report's style sheet. */
export const REPORT_STYLE: string = /* css */ `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f3ef, #141316); --card: light-dark(#fff, #1e1d22); --line: light-dark(#e2ded6, #34323a);
  --text: light-dark(#201e1b, #eeecf0); --quiet: light-dark(#6c675e, #a19daa); --alarm: light-dark(#bd3617, #ff8f70);
}
* { box-sizing: border-box; margin: 0; }
body {
  max-width: 1360px; margin: auto; padding: 40px 24px; background: var(--page); color: var(--text);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere;
}
header p { color: var(--alarm); font-size: 12px; font-weight: 700; letter-spacing: .12em; text-transform: uppercase; }
h1 { font-size: 32px; letter-spacing: -.02em; }
nav { display: flex; flex-wrap: wrap; gap: 6px; margin: 14px 0 28px; }
a, button {
  padding: 2px 12px; border: 1px solid var(--line); border-radius: 14px; background: var(--card); color: var(--text);
  font: inherit; font-size: 13px; text-decoration: none; cursor: pointer;
}
a:hover, button:hover, button[aria-pressed=true] { border-color: var(--alarm); color: var(--alarm); }
section {
  display: flex; flex-wrap: wrap; justify-content: space-between; gap: 16px 32px; margin-bottom: 20px; padding: 20px;
  border: 1px solid var(--line); border-radius: 12px; background: var(--card);
}
h2 { font-size: 19px; }
.heading p, dt, small, figcaption { color: var(--quiet); font-size: 13px; font-weight: 400; }
dl { display: flex; flex-wrap: wrap; gap: 8px 32px; }
dd, .verdict { font-size: 19px; font-weight: 600; font-variant-numeric: tabular-nums; }
.over dd, .verdict { color: var(--alarm); }
.verdict::first-letter { text-transform: uppercase; }
.pictures { display: grid; grid-template-columns: 1fr 1fr; gap: 16px; width: 100%; }
@media (max-width: 720px) { .pictures { grid-template-columns: 1fr; } }
img {
  display: block; width: 100%; border-radius: 6px; image-rendering: pixelated;
  background: repeating-conic-gradient(#bbb 0 25%, #eee 0 50%) 0 0 / 16px 16px;
}
figcaption { display: flex; justify-content: space-between; align-items: center; height: 26px; margin-top: 8px; }
.stack { position: relative; overflow: hidden; }
.stack i {
  position: absolute; width: 56px; height: 56px; border: 1.5px solid #fffc; border-radius: 50%; translate: -50% -50%;
}
.slider { --split: 50%; }
.slider img + img { position: absolute; inset: 0; clip-path: inset(0 calc(100% - var(--split)) 0 0); }
.slider input { position: absolute; inset: 0; width: 100%; height: 100%; opacity: 0; cursor: ew-resize; }
.slider::before, .slider::after {
  position: absolute; left: var(--split); z-index: 1; background: #fff; box-shadow: 0 0 4px #0008; pointer-events: none;
}
.slider::before { content: ""; top: 0; bottom: 0; width: 2px; translate: -50%; }
.slider::after {
  content: "◂▸"; bottom: 10px; padding: 2px 8px; border-radius: 12px; color: #222; white-space: nowrap; translate: -50%;
}
.slider:has(:focus-visible) { outline: 2px solid var(--alarm); outline-offset: 2px; }
.flipping img + img { clip-path: none; animation: flip 1s step-end infinite; }
.flipping::before, .flipping::after { display: none; }
@keyframes flip { 50% { opacity: 0; } }
.scale {
  display: inline-block; width: 120px; height: 9px; border-radius: 5px;
  background: linear-gradient(to right, ${HEAT_COLOURS.map((rgb) => `rgb(${rgb})`)});
}`;

/** Drives the sliders, and the buttons that show the two pictures in turn. */
export const REPORT_SCRIPT: string = /* js */ `
for (const slider of document.querySelectorAll(".slider")) {
  const button = slider.parentElement.querySelector("button");
  const flip = (on) => button.setAttribute("aria-pressed", slider.classList.toggle("flipping", on));
  button.addEventListener("click", () => flip());
  slider.addEventListener("input", ({ target }) => {
    flip(false);
    slider.style.setProperty("--split", target.value + "%");
  });
}`;
