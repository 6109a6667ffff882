export function duration(nanoseconds: number): string {
  const [size, unit] =
    nanoseconds >= 1e6 ? [1e6, 'ms'] : nanoseconds >= 1e3 ? [1e3, 'µs'] : [1, 'ns'];
  return `${Number((nanoseconds / size).toPrecision(nanoseconds / size < 10 ? 2 : 3))} ${unit}`;
}

export function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(34) + cells.map((cell) => cell.padStart(14)).join(''));
}
