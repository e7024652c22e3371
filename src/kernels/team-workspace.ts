import { packageFile } from '../base/package.js';
import { type Range, type Task, Team } from '../base/team.js';
import { Arena } from './arena.js';
import { loadKernels } from './load.js';

/** An array in the arena stands for its address. */
type KernelValue = ArrayBufferView | number | boolean;

/** What a worker needs to join in. */
export interface SharedKernels {
  name: string;
  memory: WebAssembly.Memory;
}

/** An arena with the kernels of `assembly/<name>`, and the threads that run them. */
export class TeamWorkspace<Kernels extends Record<keyof Kernels, KernelValue[]>> extends Arena {
  private readonly kernels: Record<keyof Kernels, Task>;
  readonly team: Team;

  constructor(name: string, threads?: number) {
    super();
    const shared: SharedKernels = { name, memory: this.memory };
    this.kernels = loadKernels(name, this.memory);
    this.team = new Team(Object.values(this.kernels), packageFile('dist/team.worker.js'), shared, threads);
  }

  /** Runs a kernel on each range, and sums what it returns. */
  run<Name extends keyof Kernels>(name: Name, ranges: readonly Range[], ...given: Kernels[Name]): number {
    const values = given.map((value) => (typeof value === 'object' ? value.byteOffset : Number(value)));
    return this.team.run(this.kernels[name], ranges, values);
  }

  /** Runs `work`, and ends the threads afterwards. */
  async use<Result>(work: (workspace: this) => Result): Promise<Result> {
    try {
      return work(this);
    } finally {
      await this.team.close();
    }
  }
}
