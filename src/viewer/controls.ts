import { valueAt, type ColourScale } from '../report/pictures/colours.js';
import { roundedText } from '../io/text/digits.js';

const TICKS = 5;

export const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
export const input = (id: string): HTMLInputElement => element(id) as HTMLInputElement;
export const menu = (id: string): HTMLSelectElement => element(id) as HTMLSelectElement;

export function fillMenu(id: string, labels: string[]): void {
  menu(id).replaceChildren(...labels.map((label) => new Option(label, label)));
}

/** To three digits of the range that the value lies in, which may be narrow beside the value itself. */
export function textInRange(value: number, low: number, high: number): string {
  const hidden = Math.floor(Math.log10(Math.max(-low, high) / (high - low)));
  return roundedText(value, 3 + Math.min(9, Math.max(0, hidden || 0)));
}

export function showColourBar(title: string, scale: ColourScale): void {
  element('bar-title').textContent = title;
  element('bar').style.background = `linear-gradient(to top, ${scale.colours.join()})`;
  const ticks = Array.from({ length: TICKS }, (_, tick) => {
    const label = document.createElement('span');
    label.textContent = textInRange(valueAt(scale, tick / (TICKS - 1)), scale.low, scale.high);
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
