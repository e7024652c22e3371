// What images and 3D shapes share.
import type { NamedArray } from '../../geometry/grid-fields.js';
import type { FlowField } from '../../offline/voxel/coefficients.js';
import type { GridOptions } from '../../offline/voxel/options.js';
import type { CellJob } from './job.js';

export function gridOptions({ settings, out, threads, onProgress }: CellJob): GridOptions {
  return {
    tolerance: settings.tol,
    axis: settings.axis && 'xyz'.indexOf(settings.axis),
    interface: settings.interface,
    offset: settings.offset,
    maxIterations: settings.maxIterations,
    fields: out !== undefined,
    threads,
    onProgress,
  };
}

export const poreArray = (pore: Uint8Array): NamedArray => ({ name: 'pore', components: 1, values: pore });

/** A flow, under the name of the axis that drives it. */
export function flowArrays({ axis, velocity, pressure }: Omit<FlowField, 'shape' | 'spacing'>): NamedArray[] {
  return [
    { name: `velocity_${'xyz'[axis]}`, components: 3, values: velocity },
    { name: `pressure_${'xyz'[axis]}`, components: 1, values: pressure },
  ];
}

export function gridArrays(pore: Uint8Array, flows: FlowField[]): NamedArray[] {
  return [poreArray(pore), ...flows.flatMap(flowArrays)];
}
