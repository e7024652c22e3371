import '@kitware/vtk.js/Rendering/Profiles/Geometry.js';
import vtkPanManipulator from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballPanManipulator.js';
import vtkZoomManipulator from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballZoomManipulator.js';
import vtkInteractorStyleManipulator from '@kitware/vtk.js/Interaction/Style/InteractorStyleManipulator.js';
import vtkOrientationMarkerWidget from '@kitware/vtk.js/Interaction/Widgets/OrientationMarkerWidget.js';
import vtkAxesActor from '@kitware/vtk.js/Rendering/Core/AxesActor.js';
import vtkGenericRenderWindow from '@kitware/vtk.js/Rendering/Misc/GenericRenderWindow.js';
import type { Box } from '../geometry/box.js';
import type { Triple } from '../geometry/pore-image.js';
import { channelsOf, LINE_COLOURS } from '../report/pictures/colours.js';
import type { Actor } from './actors.js';

/** A flat picture moves and zooms, but does not turn. */
function flatStyle(): vtkInteractorStyleManipulator {
  const style = vtkInteractorStyleManipulator.newInstance();
  style.addMouseManipulator(vtkPanManipulator.newInstance({ button: 1 }));
  style.addMouseManipulator(vtkZoomManipulator.newInstance({ button: 3, scrollEnabled: true }));
  return style;
}

function axesActor(): vtkAxesActor {
  const axes = vtkAxesActor.newInstance();
  const [blue, orange] = LINE_COLOURS.map((colour) => channelsOf(colour) as Triple);
  axes.setXAxisColor(orange);
  axes.setYAxisColor([40, 40, 40]);
  axes.setZAxisColor(blue);
  axes.update();
  return axes;
}

/** The 3D window, with at most one actor in each role. */
export class Stage {
  private readonly window = vtkGenericRenderWindow.newInstance({ background: [1, 1, 1] });
  private readonly renderer = this.window.getRenderer();
  private readonly interactor = this.window.getInteractor();
  private readonly styles = { volume: this.interactor.getInteractorStyle(), flat: flatStyle() };
  private readonly axes: vtkOrientationMarkerWidget;
  private readonly actors = new Map<string, Actor>();

  constructor(private readonly container: HTMLElement) {
    this.window.setContainer(container);
    this.window.resize();
    this.axes = vtkOrientationMarkerWidget.newInstance({
      actor: axesActor(),
      interactor: this.interactor,
      viewportSize: 0.12,
    });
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
    if (!isFlat) camera.dolly(0.94);
    const aspect = this.container.clientWidth / this.container.clientHeight;
    camera.setParallelScale(0.53 * Math.max(high[1] - low[1], (high[0] - low[0]) / aspect));
    this.interactor.setInteractorStyle(this.styles[isFlat ? 'flat' : 'volume']);
    this.axes.setEnabled(!isFlat);
  }

  draw(): void {
    this.renderer.resetCameraClippingRange();
    this.window.getRenderWindow().render();
  }
}
