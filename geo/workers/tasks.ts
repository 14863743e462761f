/** The work that runs off the main thread. Each task's code is imported when it is first needed. */
export const tasks = {
  decodeHeightTile: async () => (await import("../sources/decode_tile.ts")).decodeHeightTile,
  decodeColourTile: async () => (await import("../sources/decode_tile.ts")).decodeColourTile,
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
