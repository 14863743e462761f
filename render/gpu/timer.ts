const CAPACITY = 2048;

/** Adds up the GPU's time for each pass, where the device has timestamp queries. */
export class PassTimer implements Disposable {
  /** Nothing is measured unless this is set. */
  enabled = false;
  /** Milliseconds by the name of the pass, for all that has been collected. */
  readonly totals: Record<string, number> = {};
  readonly #device: GPUDevice;
  #queries?: GPUQuerySet;
  #names: string[] = [];
  #firsts = new Set([0]);

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** Says that the next pass does not follow the last one at once. */
  newEncoder(): void {
    if (this.enabled) this.#firsts.add(this.#names.length);
  }

  /** What a pass descriptor needs to be timed under a name. */
  writes(name: string): GPUComputePassTimestampWrites | undefined {
    if (!this.enabled || !this.#device.features.has("timestamp-query") || this.#names.length === CAPACITY) return;
    this.#queries ??= this.#device.createQuerySet({ type: "timestamp", count: 2 * CAPACITY });
    const index = 2 * (this.#names.push(name) - 1);
    return { querySet: this.#queries, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 };
  }

  /** Adds the times of all submitted passes to the totals. */
  async collect(): Promise<void> {
    const names = this.#names, firsts = this.#firsts, size = names.length * 16, device = this.#device;
    if (!this.#queries || size === 0) return;
    this.#names = [];
    this.#firsts = new Set([0]);
    const resolved = device.createBuffer({ size, usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC });
    const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    try {
      const encoder = device.createCommandEncoder();
      encoder.resolveQuerySet(this.#queries, 0, 2 * names.length, resolved, 0);
      encoder.copyBufferToBuffer(resolved, 0, staging, 0, size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      const stamps = new BigInt64Array(staging.getMappedRange());
      names.forEach((name, i) => {
        // Some drivers stamp a compute pass's start only when it has ended, so count from the end of the pass before.
        const start = stamps[firsts.has(i) ? 2 * i : 2 * i - 1];
        this.totals[name] = (this.totals[name] ?? 0) + Math.max(0, Number(stamps[2 * i + 1] - start)) / 1e6;
      });
    } finally {
      resolved.destroy();
      staging.destroy();
    }
  }

  [Symbol.dispose](): void {
    this.#queries?.destroy();
  }
}
