import { valueAt, type ColourScale } from '../io/pictures/colours.js';
import { roundedText } from '../io/text/digits.js';

const TICKS = 5;

export const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
export const input = (id: string): HTMLInputElement => element(id) as HTMLInputElement;
export const menu = (id: string): HTMLSelectElement => element(id) as HTMLSelectElement;

export function fillMenu(id: string, labels: string[]): void {
  menu(id).replaceChildren(...labels.map((label) => new Option(label, label)));
}

export const numberText = (value: number): string => roundedText(value, 3);

export function showColourBar(title: string, scale: ColourScale): void {
  element('bar-title').textContent = title;
  element('bar').style.background = `linear-gradient(to top, ${scale.colours.join()})`;
  const ticks = Array.from({ length: TICKS }, (_, tick) => {
    const label = document.createElement('span');
    label.textContent = numberText(valueAt(scale, tick / (TICKS - 1)));
    return label;
  });
  element('ticks').replaceChildren(...ticks);
}

let queue = Promise.resolve();

/** Runs changes one after another, and says meanwhile that the page is busy, or afterwards what went wrong. */
export function inTurn(change: () => void | Promise<void>): void {
  const status = element('status');
  queue = queue.then(async () => {
    status.textContent = 'Loading…';
    try {
      await change();
      status.textContent = '';
    } catch (error) {
      status.textContent = (error as Error).message;
    }
  });
}
