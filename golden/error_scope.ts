/** Runs synchronous GPU calls and throws their first validation error, which WebGPU would otherwise keep quiet. */
export async function throwOnGpuError(device: GPUDevice, what: string, calls: () => void): Promise<void> {
  let popped: Promise<GPUError | null>;
  device.pushErrorScope("validation");
  try {
    calls();
  } finally {
    popped = device.popErrorScope();
  }
  const error = await popped;
  if (error) throw new Error(`${what}: ${error.message.trim()}`);
}
