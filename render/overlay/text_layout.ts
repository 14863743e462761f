import type { Font } from "./font.ts";
import type { Outline } from "./outline.ts";

/** Lengths are in ems. */
export interface Line {
  width: number;
  glyphs: { x: number; outline: Outline }[];
}

/** Breaks text into lines: at newlines, between words, and within a word that is too wide by itself. */
export function layOutText(text: string, font: Font, maxWidth: number): Line[] {
  // Composed, so that a letter with an accent is one glyph however it was typed.
  return text.normalize("NFC").split(/\r?\n/).flatMap((paragraph) => {
    const lines: Line[] = [];
    let rest = [...paragraph];
    do {
      let count = setLine(rest, font, maxWidth).glyphs.length;
      const space = count < rest.length ? rest.lastIndexOf(" ", count) : -1;
      if (space > 0) count = space;
      lines.push(setLine(rest.slice(0, count), font, Infinity));
      rest = rest.slice(space > 0 ? count + 1 : count);
    } while (rest.length > 0);
    return lines;
  });
}

/** Sets as many characters as fit, and at least one. */
function setLine(characters: string[], font: Font, maxWidth: number): Line {
  const line: Line = { width: 0, glyphs: [] };
  for (const [i, character] of characters.entries()) {
    const { advance, outline } = font.glyph(character);
    const x = i > 0 ? line.width + font.kerning(characters[i - 1], character) : 0;
    if (i > 0 && x + advance > maxWidth) break;
    line.glyphs.push({ x, outline });
    line.width = x + advance;
  }
  return line;
}
