const INTERVAL = 100;

/** One line on stderr that is written over as the work goes on. It shows nothing unless stderr is a terminal. */
export class Progress implements Disposable {
  readonly #shown = Deno.stderr.isTerminal();
  #last = -Infinity;

  /** Frequent updates are dropped, unless `always` is set. */
  show(text: string, always = false): void {
    if (!this.#shown || (!always && performance.now() - this.#last < INTERVAL)) return;
    this.#last = performance.now();
    Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${text}`));
  }

  /** Prints a line that stays. */
  say(text: string): void {
    this.show("", true);
    console.error(text);
  }

  [Symbol.dispose](): void {
    this.show("", true);
  }
}
