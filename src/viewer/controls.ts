export const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
export const input = (id: string): HTMLInputElement => element(id) as HTMLInputElement;
export const menu = (id: string): HTMLSelectElement => element(id) as HTMLSelectElement;

export function fillMenu(id: string, labels: string[]): void {
  menu(id).replaceChildren(...labels.map((label) => new Option(label, label)));
}

/** Hands a file to the browser's downloads. */
export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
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
