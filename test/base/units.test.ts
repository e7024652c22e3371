import { expect, test } from 'vitest';
import { parseLength, parseQuantity, readQuantity, type Quantity } from '../../src/base/units.js';

test.each([
  ['0.5 mm', 5e-4],
  ['5.345um', 5.345e-6],
  ['5.3 \u00b5m', 5.3e-6],
  ['5.3\u00a0\u03bcm', 5.3e-6],
  ['2E-3 cm', 2e-5],
  ['.25', 0.25],
  ['10³ mm', 1],
])('%s is %d m', (text, metres) => {
  expect(parseLength(text)).toBe(metres);
});

test.each(['', '0 mm', '-1 mm', '1,500 mm', '3 Mm', '1 furlong', '1e999 m'])('"%s" is no length', (text) => {
  expect(parseLength(text)).toBeUndefined();
});

test.each([
  ['-2 mm/s', 'velocity', -2e-3],
  ['8.64 m/d', 'velocity', 1e-4],
  ['1 D', 'permeability', 9.869233e-13],
  ['3 µm²', 'permeability', 3e-12],
  ['1 mPa·s', 'viscosity', 1e-3],
  ['2 Pa*s', 'viscosity', 2],
  ['1 g/cm^3', 'density', 1000],
  ['1.5 bar', 'pressure', 1.5e5],
] as const)('%s is a %s of %d', (text, quantity, value) => {
  expect(parseQuantity(text, quantity) / value).toBeCloseTo(1, 6);
});

// The factors are those of NIST Special Publication 811, appendix B, to seven digits.
const SPELLINGS: [Quantity, number, string][] = [
  ['permeability', 9.869233e-14, '100 millidarcy|100 md|100 MD|100 Millidarcies|0.1 Darcy|0.1 darcys|0,1 D|100mD'],
  ['permeability', 1.5e-12, '1.5 um^2|1.5×10⁻¹² m²|1.5 x 10^-12 m**2|1.5 square microns|1 500 000 nm2|1,500,000 nm2'],
  ['permeability', 1e-12, '10^-12 m2|10⁻⁸ cm²'],
  ['viscosity', 1e-3, '1 cp|1 CP|1 cps|1 centipoise|1 mPa-s|1 mPa.s|1 mPas|1e-3 kg/(m s)|1e-3 kg/m/s|1e-3 kg/m-s'],
  ['viscosity', 1e-3, '1e-3 kg m-1 s-1|1e-3 kg·m⁻¹·s⁻¹|1e-3 kg/ms|1e-3 N s/m2|1e-3 Ns/m^2|1e-3 pascal seconds'],
  ['viscosity', 1.488164, '1 lb/(ft s)'],
  ['pressure', 6894.757, '1 PSI|1 psia|1 lbf/in2|6.894757 KPa|6894.757 N/m2|6,894.757 Pa'],
  ['pressure', 133.3224, '1 mmHg|1 mm Hg|1 torr'],
  ['pressure', 98.0665, '1 cmH2O|1 cm H2O|10 mmH₂O|980.665 dyn/cm2'],
  ['pressure', 2e6, '2 MPa|2 Mpa|2 N/mm2|20 bars'],
  ['pressure', 2e-3, '2 mPa'],
  ['velocity', 1e-4, '8.64 m/day|36 cm/hr|0.1 mm/sec|1e-4 ms-1|1e-4 m s^-1|8.64 metres per day|360 L/m2/h'],
  ['hydraulic conductivity', 3.527778e-6, '1 ft/d|1 feet/day'],
  ['density', 998, '0.998 g/cc|0.998 g/ml|0.998 kg/L|998 kg m-3|998 kgm-3|0.998 Mg/m3'],
  ['density', 16.01846, '1 lb/ft3'],
  ['length', 5.3e-6, '5.3 micrometer|5.3 Microns|5,3um|5.3 UM|53000 Å'],
  ['head', 0.3048, '1 ft|12 in'],
  ['volume rate', 2e-6 / 60, '2 mL/min|2 ml/min|2 cc/min|2000 µL/min|0.12 l/h'],
  ['volume rate', 0.1589873 / 86400, '1 bbl/d'],
  ['inverse length', 200, '2 1/cm|2/cm|2 cm-1|200 per m'],
  ['force per volume', 22620.59, '1 psi/ft'],
  ['thermal conductivity', 0.6, '0.6 W/(m K)|0.6 W/m/K|0.6 W/mK|0.6 W/m·K|600 mW m-1 K-1'],
  ['rate', 2000, '2 ms-1|2 1/ms'],
  ['time', 86400, '1 d|1 day|24 hrs|1440 Min|1440 mins'],
  ['angle', 45, '45|45°|45 deg|45 degrees|45º|0.78539816 rad'],
  ['ratio', 0.2, '20 %|20%|0.2'],
];

test.each(SPELLINGS)('a %s of %d is read from %s', (quantity, value, spellings) => {
  for (const text of spellings.split('|')) expect(parseQuantity(text, quantity) / value, text).toBeCloseTo(1, 5);
});

test.each([
  ['1 mpa', 'pressure', /ambiguous. Write MPa or mPa/],
  ['1 MPA', 'pressure', /ambiguous/],
  ['2 ML/min', 'volume rate', /ambiguous. Write mL or megalitre/],
  ['2 gal/min', 'volume rate', /ambiguous. Write USgal or UKgal/],
  ['1 ms-1', undefined, /ambiguous. Write ms or m s/],
  ['1,500 mD', 'permeability', /not a number/],
  ['2.5d-1', 'rate', /not a number/],
  ['5 mm', 'permeability', /unit of length, not of permeability/],
  ['5 mm/s', 'diffusivity', /unit of velocity/],
  ['1e-5 m/s', 'permeability', /hydraulic conductivity/],
  ['1 cSt', 'viscosity', /kinematic viscosity by the density/],
  ['30 psig', 'pressure', /gauge/],
  ['1 kg/(m s', 'viscosity', /not known/],
  ['1 m/', 'length', /not known/],
] as const)('%s as a %s is not guessed', (text, quantity, cause) => {
  const reading = readQuantity(text, quantity);
  expect('cause' in reading ? reading.cause : `${reading.value}`).toMatch(cause);
});
