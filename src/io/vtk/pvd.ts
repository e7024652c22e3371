import { join } from 'node:path';
import type { SampledFields } from '../../mesh/sampled.js';
import { writeWhole } from '../disk/files.js';
import { writeVtu } from './vtu.js';

/**
 * Returns a function that adds a frame NAME-0001.vtu, … to the series NAME.pvd, which ParaView plays. The series is
 * whole after each frame. `name` is a plain word.
 */
export function seriesWriter(folder: string, name: string): (time: number, fields: SampledFields) => void {
  const frames: string[] = [];
  return (time, fields) => {
    const file = `${name}-${String(frames.length + 1).padStart(4, '0')}.vtu`;
    writeVtu(join(folder, file), fields);
    frames.push(`<DataSet timestep="${time}" part="0" file="${file}"/>`);
    const head = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="1.0">', '<Collection>'];
    writeWhole(join(folder, `${name}.pvd`), [[...head, ...frames, '</Collection>', '</VTKFile>', ''].join('\n')]);
  };
}
