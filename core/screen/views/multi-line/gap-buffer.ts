import type { Cell } from './cells.ts';

const SMALLEST_CAPACITY = 64;

/** Cells with a gap where the last edit was, so that the next one nearby moves almost nothing. */
export class GapBuffer {
  #cells = new Float64Array(SMALLEST_CAPACITY);
  #gapStart = 0;
  #gapSize = SMALLEST_CAPACITY;

  get length(): number {
    return this.#cells.length - this.#gapSize;
  }

  /** 0 outside the text. */
  at(offset: number): Cell {
    return this.#cells[offset < this.#gapStart ? offset : offset + this.#gapSize] ?? 0;
  }

  slice(from: number, to: number): Cell[] {
    const cells: Cell[] = [];
    for (let offset = from; offset < Math.min(to, this.length); offset++) cells.push(this.at(offset));
    return cells;
  }

  replace(from: number, to: number, cells: readonly Cell[]): void {
    this.#moveGapTo(from);
    this.#gapSize += to - from;
    if (cells.length > this.#gapSize) this.#grow(this.length + cells.length);
    this.#cells.set(cells, from);
    this.#gapStart += cells.length;
    this.#gapSize -= cells.length;
  }

  #moveGapTo(offset: number): void {
    const [start, size] = [this.#gapStart, this.#gapSize];
    if (offset < start) this.#cells.copyWithin(offset + size, offset, start);
    else this.#cells.copyWithin(start, start + size, offset + size);
    this.#gapStart = offset;
  }

  #grow(needed: number): void {
    const grown = new Float64Array(Math.ceil(needed * 1.25) + SMALLEST_CAPACITY);
    const tail = this.#cells.subarray(this.#gapStart + this.#gapSize);
    grown.set(this.#cells.subarray(0, this.#gapStart));
    grown.set(tail, grown.length - tail.length);
    this.#gapSize = grown.length - this.length;
    this.#cells = grown;
  }
}
