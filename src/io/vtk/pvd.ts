import { join } from 'node:path';
import type { SampledFields } from '../../mesh/sampled.js';
import { writeWhole } from '../disk/drafts.js';
import type { OutputFolder } from '../disk/output-folder.js';
import { writeVtu } from './vtu.js';

function collectionText(frames: string[]): string {
  const head = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="1.0">', '<Collection>'];
  return [...head, ...frames, '</Collection>', '</VTKFile>', ''].join('\n');
}

/** Returns a function that adds a frame NAME-0001.vtu, … to the series NAME.pvd, which ParaView plays. `name` is a plain word. */
export function seriesWriter(output: OutputFolder, name: string): (time: number, fields: SampledFields) => void {
  const frames: string[] = [];
  return (time, fields) => {
    const file = `${name}-${String(frames.length + 1).padStart(4, '0')}.vtu`;
    frames.push(`<DataSet timestep="${time}" part="0" file="${file}"/>`);
    output.add((draft) => {
      writeVtu(join(draft, file), fields);
      writeWhole(join(draft, `${name}.pvd`), [collectionText(frames)]);
    });
  };
}
