/** The work that runs off the main thread. Each task's code is imported when it is first needed. */
export const tasks = {
  decodeHeightTile: async () => (await import("../sources/tiles/decode_tile.ts")).decodeHeightTile,
  decodeColourTile: async () => (await import("../sources/tiles/decode_tile.ts")).decodeColourTile,
  decodeBlock: async () => (await import("../sources/rasters/decode/decode_block.ts")).decodeBlock,
  findOutside: async () => (await import("../sources/samples/voids.ts")).findOutside,
  listArchive: async () => (await import("../sources/files/unpack.ts")).listArchive,
  unpackMember: async () => (await import("../sources/files/unpack.ts")).unpackMember,
  growLand: async () => (await import("../procedural/grow.ts")).growLand,
};

export type TaskName = keyof typeof tasks;
type Task<Name extends TaskName> = Awaited<ReturnType<typeof tasks[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export interface TaskRequest {
  id: number;
  name: TaskName;
  input: unknown;
}

export interface TaskReply {
  id: number;
  output?: unknown;
  error?: { message: string; badInput: boolean };
}
