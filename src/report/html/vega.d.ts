import 'vega';

declare module 'vega' {
  export const textMetrics: { height(item: object): number; width(item: { limit?: number }, text: unknown): number };
}
