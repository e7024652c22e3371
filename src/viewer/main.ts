// The page of `interstice view`. A change of one control redraws only what hangs on it.
import { scaleFor } from '../report/pictures/colours.js';
import { sizesOf, type NamedArray } from '../geometry/grid-fields.js';
import { measureText, NO_UNIT, type ShownUnit, type Title } from '../report/tables/units.js';
import type { Listing } from '../report/view/listing.js';
import { download, element, fillMenu, inTurn, input, menu } from './controls.js';
import { surfaceActor } from './pore-surface.js';
import { readSample, sliceActor, type Colouring, type Sample } from './samples.js';
import { Stage } from './stage.js';
import { openVtk, type VtkFile } from './vtk-file.js';

const AXES = ['x', 'y', 'z'];
/** Each has an actor and a slider of this name. */
const SURFACES = ['surface', 'interface'];

/** An entry of the field menu: a scalar, or a vector's length, or one of its components. */
interface Choice {
  label: string;
  name: string;
  component?: number;
}

function choicesOf({ fields }: VtkFile, dimension: number): Choice[] {
  const choices = fields.flatMap(({ name, components }): Choice[] => {
    if (components === 1) return [{ label: name, name }];
    const parts = AXES.slice(0, dimension).map((axis, component) => ({ label: `${name}: ${axis}`, name, component }));
    return [{ label: `${name}: speed`, name }, ...parts];
  });
  return choices.sort((a, b) => Number(a.name === 'pore') - Number(b.name === 'pore'));
}

function valuesOf(array: NamedArray, { component }: Choice): NamedArray['values'] {
  if (component === undefined) return sizesOf(array);
  return new Float32Array(array.values.length / 3).map((_, i) => array.values[3 * i + component]);
}

class Viewer {
  private file!: VtkFile;
  private sample!: Sample;
  private choices: Choice[] = [];
  private colouring!: Colouring;
  private velocity?: NamedArray;

  constructor(
    private readonly stage: Stage,
    private readonly listing: Listing,
  ) {}

  private get length(): ShownUnit {
    return this.listing.units?.length ?? NO_UNIT;
  }

  private titleOf({ label, name }: Choice): Title {
    const fields = this.listing.units?.fields ?? {};
    const known = Object.hasOwn(fields, name) ? fields[name] : undefined;
    return known ? { name: `${label} ${known.scaling}`.trim(), unit: known.unit } : label;
  }

  private get volume(): Sample['grid'] {
    return this.sample.low.length === 3 ? this.sample.grid : undefined;
  }

  async showFile(): Promise<void> {
    this.stage.clear();
    this.velocity = undefined;
    this.file = await openVtk(`files/${encodeURIComponent(menu('file').value)}`);
    this.sample = await readSample(this.file, this.listing.level);
    const { low } = this.sample;
    this.choices = choicesOf(this.file, low.length);
    fillMenu(
      'field',
      this.choices.map(({ label }) => label),
    );
    element('volume').hidden = !this.volume;
    this.volume?.shape.forEach((size, axis) => {
      Object.assign(input(`slice-${AXES[axis]}`), { max: size - 1, value: size >> 1 });
    });
    const walled = this.volume?.data[0].values.includes(0) ? this.volume : undefined;
    element('walls').hidden = !walled;
    this.stage.setActor('surface', walled && surfaceActor(walled));
    element('walls-name').textContent = this.file.grid ? 'Pore surface' : 'Walls';
    element('beds').hidden = !this.sample.interface;
    this.stage.setActor('interface', this.sample.interface);
    this.showSurface();
    this.stage.lookAt(this.sample);
    // The flow in a bed is slower by orders of magnitude, and a linear scale would hide it.
    const isOverBed = ({ name }: { name: string }): boolean => name === 'region' || name.endsWith('_shear');
    input('logarithmic').checked = this.file.fields.some(isOverBed) || this.listing.level !== undefined;
    await this.showField();
  }

  async showField(): Promise<void> {
    const choice = this.choices[menu('field').selectedIndex];
    const flow = this.file.fields.find(({ name }) => name === choice.name.replace('pressure', 'velocity'));
    if (flow?.name !== this.velocity?.name) {
      this.velocity = flow?.components === 3 ? await this.sample.read(flow.name) : undefined;
    }
    const array = choice.name === this.velocity?.name ? this.velocity : await this.sample.read(choice.name);
    const isSpeed = array.components === 3 && choice.component === undefined;
    input('logarithmic').disabled = !isSpeed;
    const values = valuesOf(array, choice);
    const scale = scaleFor(values, this.sample.grid?.data[0].values, isSpeed && input('logarithmic').checked);
    this.colouring = { values, scale };
    this.stage.setAnnotations({ box: this.sample, length: this.length, scale, title: this.titleOf(choice) });
    this.stage.setActor('body', this.sample.body(this.colouring));
    AXES.forEach((_, axis) => this.showSlice(axis));
    this.showStreamlines();
  }

  showStreamlines(): void {
    const velocity = input('streamlines').checked ? this.velocity : undefined;
    this.stage.setActor('streamlines', velocity && this.sample.streamlines(velocity, this.colouring));
  }

  showSlice(axis: number): void {
    const grid = this.volume;
    if (!grid) return;
    const name = AXES[axis];
    const index = input(`slice-${name}`).valueAsNumber;
    const place = grid.origin[axis] + (index + 0.5) * grid.spacing[axis];
    element(`at-${name}`).textContent = measureText(place, this.length);
    this.stage.setActor(
      name,
      input(`show-${name}`).checked ? sliceActor(grid, axis, index, this.colouring) : undefined,
    );
  }

  showSurface(): void {
    if (!this.volume) return;
    for (const name of SURFACES) this.stage.actor(name)?.getProperty().setOpacity(input(name).valueAsNumber);
  }
}

inTurn(async () => {
  const listing = (await (await fetch('listing.json')).json()) as Listing;
  element('report').hidden = !listing.hasReport;
  fillMenu('file', listing.files);
  if (!document.createElement('canvas').getContext('webgl2'))
    throw new Error('The viewer needs a browser with WebGL 2.');

  const stage = new Stage(element('view'), element('annotations') as HTMLCanvasElement);
  const viewer = new Viewer(stage, listing);
  const on = (id: string, change: () => void | Promise<void>): void =>
    element(id).addEventListener('input', () => inTurn(() => Promise.resolve(change()).then(() => stage.draw())));
  on('file', () => viewer.showFile());
  for (const id of ['field', 'logarithmic']) on(id, () => viewer.showField());
  on('streamlines', () => viewer.showStreamlines());
  for (const id of SURFACES) on(id, () => viewer.showSurface());
  AXES.forEach((name, axis) => {
    on(`show-${name}`, () => viewer.showSlice(axis));
    on(`slice-${name}`, () => {
      input(`show-${name}`).checked = true;
      viewer.showSlice(axis);
    });
  });
  element('save').addEventListener('click', () => {
    const name = `${menu('file').value.replace(/\.\w+$/, '')}-${menu('field').value}`.replace(/\W+/g, '-');
    inTurn(async () => download(`${name}.png`, await stage.picture()));
  });
  await viewer.showFile();
  stage.draw();
});
