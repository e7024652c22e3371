// What the stored numbers of an HDF5 dataset stand for, by the attributes of NetCDF's CF conventions.
import type { Dataset } from 'h5wasm/node';
import { bytesOf, decodeSamples, newSamples, sampleKind, type SampleKind, type Samples } from '../samples.js';
import { unsupported } from '../source.js';
import { numbersOf, textsOf } from './attributes.js';

/** HDF5's classes of types. h5py stores a boolean as an enumeration, and PyTables as a bit field. */
const [INTEGER, FLOAT, BIT_FIELD, ENUMERATION] = [0, 1, 4, 8];

export const holdsNumbers = ({ metadata }: Dataset): boolean =>
  [INTEGER, FLOAT, BIT_FIELD, ENUMERATION].includes(metadata.type);

export interface ValueDecoder {
  kind: SampleKind;
  decode(bytes: Uint8Array): Samples;
}

/** A value is the stored number × `scale_factor` + `add_offset`. One that is marked as missing is NaN. */
export function valueDecoder(dataset: Dataset): ValueDecoder {
  const { type, size, signed } = dataset.metadata;
  const isMadeUnsigned = type === INTEGER && /^true$/i.test(textsOf(dataset, '_Unsigned').join());
  const family = type === FLOAT ? 'float' : signed && !isMadeUnsigned ? 'int' : 'uint';
  const storedKind = sampleKind(`${family}${8 * size}`);
  if (!storedKind) throw unsupported(`an array of type ${family}${8 * size}`);
  const stored = (bytes: Uint8Array): Samples => decodeSamples(bytes, { kind: storedKind, bigEndian: false });

  const asStored = (name: string): number[] =>
    numbersOf(dataset, name)
      .filter((value) => !Number.isNaN(value))
      .map((value) => (isMadeUnsigned && value < 0 ? value + 2 ** (8 * size) : value))
      .map((value) => (storedKind === 'float32' ? Math.fround(value) : value));
  const [[scale = 1], [offset = 0]] = [numbersOf(dataset, 'scale_factor'), numbersOf(dataset, 'add_offset')];
  const missing = [...asStored('_FillValue'), ...asStored('missing_value')];
  const [least = asStored('valid_min').at(0) ?? -Infinity, most = asStored('valid_max').at(0) ?? Infinity] =
    asStored('valid_range');
  const isScaled = scale !== 1 || offset !== 0;
  if (!isScaled && missing.length === 0 && least === -Infinity && most === Infinity)
    return { kind: storedKind, decode: stored };

  const kind = !isScaled && (bytesOf(storedKind) <= 2 || storedKind === 'float32') ? 'float32' : 'float64';
  return {
    kind,
    decode(bytes) {
      const numbers = stored(bytes);
      const values = newSamples(kind, numbers.length);
      for (let i = 0; i < values.length; i++) {
        const number = numbers[i];
        values[i] = number < least || number > most || missing.includes(number) ? NaN : number * scale + offset;
      }
      return values;
    },
  };
}
