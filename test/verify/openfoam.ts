// A porous block in OpenFOAM: fed along x, and periodic along y and z.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { timed } from '../../bench/process.js';

export const BLOCK = { length: 0.1, cells: 40, speed: 1e-5, viscosity: 1e-6 };
const STEPS = 400;

const { length, cells, viscosity } = BLOCK;
const corners = [0, 0.01].flatMap((z) => [
  `(0 0 ${z})`,
  `(${length} 0 ${z})`,
  `(${length} 0.01 ${z})`,
  `(0 0.01 ${z})`,
]);
const cyclic = (name, twin, face) => `${name} { type cyclic; neighbourPatch ${twin}; faces ((${face})); }`;
const sides = '"(south|north|low|high)" { type cyclic; }';

const filesFor = (speed: number) => ({
  'system/blockMeshDict': `vertices (${corners.join(' ')});
    blocks (hex (0 1 2 3 4 5 6 7) porous (${cells} 2 2) simpleGrading (1 1 1));
    boundary (
      inlet { type patch; faces ((0 4 7 3)); } outlet { type patch; faces ((1 2 6 5)); }
      ${cyclic('south', 'north', '0 1 5 4')} ${cyclic('north', 'south', '3 7 6 2')}
      ${cyclic('low', 'high', '0 3 2 1')} ${cyclic('high', 'low', '4 5 6 7')}
    );`,
  'system/controlDict': `startFrom startTime; startTime 0; stopAt endTime; endTime ${STEPS}; deltaT 1;
    writeControl timeStep; writeInterval ${STEPS}; writePrecision 10;`,
  'system/fvSchemes': `ddtSchemes { default steadyState; } gradSchemes { default Gauss linear; }
    divSchemes { default Gauss linear; div(phi,U) bounded Gauss upwind; }
    laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
    snGradSchemes { default corrected; }`,
  'system/fvSolution': `solvers {
      p { solver PCG; preconditioner DIC; tolerance 1e-12; relTol 0; }
      U { solver smoothSolver; smoother GaussSeidel; tolerance 1e-12; relTol 0; }
    }
    SIMPLE {} relaxationFactors { fields { p 0.3; } equations { U 0.7; } }`,
  'constant/transportProperties': `transportModel Newtonian; nu ${viscosity};`,
  'constant/turbulenceProperties': 'simulationType laminar;',
  '0/p': `dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
    boundaryField { inlet { type zeroGradient; } outlet { type fixedValue; value uniform 0; } ${sides} }`,
  '0/U': `dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
    boundaryField { inlet { type fixedValue; value uniform (${speed} 0 0); } outlet { type zeroGradient; } ${sides} }`,
});

const CLASSES = { '0/p': 'volScalarField', '0/U': 'volVectorField' };

/** The pressure gradient (over the density) along x, and the velocity, in the middle of the block. */
export function runBlock(
  folder: string,
  fvOptions: string,
  speed = BLOCK.speed,
): { gradient: number; velocity: number[] } {
  for (const [name, body] of Object.entries(filesFor(speed))) {
    const header = `FoamFile { version 2.0; format ascii; class ${CLASSES[name] ?? 'dictionary'}; object ${name.split('/')[1]}; }`;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `${header}\n${body}\n`);
  }
  writeFileSync(join(folder, 'constant/fvOptions'), fvOptions);
  process.env.WM_PROJECT_DIR ??= '/usr/share/openfoam';
  for (const program of ['blockMesh', 'simpleFoam']) timed(program, ['-case', folder]);

  const read = (field) =>
    /internalField[^(]*\(\n(.*?)\n\)/s
      .exec(readFileSync(join(folder, String(STEPS), field), 'utf8'))[1]
      .split('\n')
      .map((line) => line.replace(/[()]/g, '').split(' ').map(Number));
  const pressure = read('p').flat();
  return { gradient: (pressure[(3 * cells) / 4] - pressure[cells / 4]) / (length / 2), velocity: read('U')[cells / 2] };
}
