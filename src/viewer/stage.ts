import '@kitware/vtk.js/Rendering/Profiles/Geometry.js';
import vtkPanManipulator from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballPanManipulator.js';
import vtkZoomManipulator from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballZoomManipulator.js';
import vtkInteractorStyleManipulator from '@kitware/vtk.js/Interaction/Style/InteractorStyleManipulator.js';
import vtkGenericRenderWindow from '@kitware/vtk.js/Rendering/Misc/GenericRenderWindow.js';
import type { Box } from '../geometry/box.js';
import type { Actor } from './actors.js';
import { drawAnnotations, MARGINS, type Annotations } from './annotations.js';

/** A flat picture moves and zooms, but does not turn. */
function flatStyle(): vtkInteractorStyleManipulator {
  const style = vtkInteractorStyleManipulator.newInstance();
  style.addMouseManipulator(vtkPanManipulator.newInstance({ button: 1 }));
  style.addMouseManipulator(vtkZoomManipulator.newInstance({ button: 3, scrollEnabled: true }));
  return style;
}

/** A saved picture has this many pixels for each of the page's. */
const SAVED_DENSITY = 2;

/** The 3D window, with at most one actor in each role. */
export class Stage {
  private readonly window = vtkGenericRenderWindow.newInstance({ background: [1, 1, 1] });
  private readonly renderer = this.window.getRenderer();
  private readonly interactor = this.window.getInteractor();
  private readonly styles = { volume: this.interactor.getInteractorStyle(), flat: flatStyle() };
  private annotations?: Annotations;
  private readonly actors = new Map<string, Actor>();

  constructor(
    private readonly container: HTMLElement,
    private readonly overlay: HTMLCanvasElement,
  ) {
    this.window.setContainer(container);
    this.window.resize();
    this.renderer.getActiveCamera().onModified(() => this.annotate());
    this.window.onResize(() => this.annotate());
  }

  private annotate(density = devicePixelRatio): void {
    const { clientWidth: width, clientHeight: height } = this.container;
    const matrix = this.renderer.getActiveCamera().getCompositeProjectionMatrix(width / height, -1, 1);
    // The rows of that matrix give x, y, the depth and the divisor of a point in the window, which spans −1 to 1.
    const project = ([x, y, z = 0]: readonly number[]): number[] => {
      const [across, up, divisor] = [0, 4, 12].map(
        (at) => matrix[at] * x + matrix[at + 1] * y + matrix[at + 2] * z + matrix[at + 3],
      );
      return [(width * (1 + across / divisor)) / 2, (height * (1 - up / divisor)) / 2];
    };
    if (this.annotations) drawAnnotations(this.overlay, this.annotations, project, density);
  }

  setAnnotations(annotations: Annotations): void {
    this.annotations = annotations;
  }

  actor(role: string): Actor | undefined {
    return this.actors.get(role);
  }

  setActor(role: string, actor: Actor | undefined): void {
    const before = this.actors.get(role);
    if (before) this.renderer.removeActor(before);
    this.actors.delete(role);
    if (!actor) return;
    this.renderer.addActor(actor);
    this.actors.set(role, actor);
  }

  clear(): void {
    for (const role of this.actors.keys()) this.setActor(role, undefined);
  }

  lookAt({ low, high }: Box): void {
    const isFlat = low.length === 2;
    const camera = this.renderer.getActiveCamera();
    camera.setParallelProjection(isFlat);
    camera.setFocalPoint(0, 0, 0);
    camera.setPosition(isFlat ? 0 : 1.3, isFlat ? 0 : -2, 1.3);
    camera.setViewUp(0, Number(isFlat), Number(!isFlat));
    this.renderer.resetCamera([low[0], high[0], low[1], high[1], low[2] ?? 0, high[2] ?? 0]);
    const { clientWidth: width, clientHeight: height } = this.container;
    if (isFlat) {
      const { left, right, top, bottom } = MARGINS;
      const pixel = Math.max((high[0] - low[0]) / (width - left - right), (high[1] - low[1]) / (height - top - bottom));
      camera.setParallelScale((pixel * height) / 2);
      camera.translate((pixel * (right - left)) / 2, (pixel * (top - bottom)) / 2, 0);
    } else {
      camera.dolly(0.86);
    }
    this.interactor.setInteractorStyle(this.styles[isFlat ? 'flat' : 'volume']);
  }

  draw(): void {
    this.renderer.resetCameraClippingRange();
    this.window.getRenderWindow().render();
    this.annotate();
  }

  /** What the window shows, with its axes and its colour bar, as a PNG. */
  async picture(): Promise<Blob> {
    const [width, height] = [this.container.clientWidth, this.container.clientHeight].map(
      (side) => SAVED_DENSITY * side,
    );
    const view = this.window.getApiSpecificRenderWindow();
    view.setSize(width, height);
    this.window.getRenderWindow().render();
    this.annotate(SAVED_DENSITY);
    // WebGL keeps its picture only until this task ends.
    const canvas = new OffscreenCanvas(width, height);
    const layers = [view.getCanvas() as HTMLCanvasElement, this.overlay];
    for (const layer of layers) canvas.getContext('2d')?.drawImage(layer, 0, 0, width, height);
    this.window.resize();
    return canvas.convertToBlob();
  }
}
