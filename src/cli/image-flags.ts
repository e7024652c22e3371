import { InvalidArgumentError, type Command } from 'commander';
import { decimal } from './arguments.js';

export function sizes(text: string): number[] {
  if (!/^\d+([x×,]\d+){1,2}$/i.test(text)) throw new InvalidArgumentError('Give x, y and z, as in 200x200x100.');
  return text.split(/\D/).map(Number);
}

/** The flags that say how an image is read and segmented, which `cell` and `inspect` share. */
export function addImageFlags(command: Command): Command {
  return command
    .option('--pore <values>', 'which values are pore: 0, or 1,2, or 0..89, or dark or bright')
    .option(
      '--voxel <length>',
      "the voxel's edge, such as 5.3um, or its edges, as in 1um,1um,4um (default: the file's own)",
    )
    .option('--crop <ranges>', 'x, y and z ranges, such as 0:100,0:100,0:100; the end is excluded')
    .option('--mask <what>', 'what lies outside the sample: cylinder (all beyond a round core), or values such as 0')
    .option('--denoise', 'a median filter before the threshold')
    .option('--shape <XxYxZ>', 'of a raw file, with x fastest', sizes)
    .option('--dtype <type>', 'of a raw file, such as uint16be (default: uint8)')
    .option('--header <bytes>', 'of a raw file: the bytes to skip before its values', decimal)
    .option('--array <name>', 'the image to take from a file or an archive that holds several');
}
