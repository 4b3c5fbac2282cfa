/**
 * The column for each row that maximises the total gain, or −1 for a row left over: the Hungarian method by shortest
 * augmenting paths.
 */
export function bestAssignment(gains: readonly (readonly number[])[]): number[] {
  // A search could not end.
  if (!gains.every((row) => row.every(Number.isFinite))) throw new RangeError('A gain is not a finite number.');
  const rows = gains.length;
  const columns = gains[0]?.length ?? 0;
  const size = Math.max(rows, columns);
  const cost = (row: number, column: number): number => (row < rows && column < columns ? -gains[row][column] : 0);
  const rowPrices = new Float64Array(size);
  const columnPrices = new Float64Array(size + 1);
  // Column `size` is where each search starts.
  const owners = new Int32Array(size + 1).fill(-1);
  for (let row = 0; row < size; row++) {
    const slack = new Float64Array(size).fill(Infinity);
    const cameFrom = new Int32Array(size);
    const visited = new Uint8Array(size + 1);
    let column = size;
    owners[column] = row;
    while (owners[column] !== -1) {
      visited[column] = 1;
      const owner = owners[column];
      let nearest = -1;
      for (let other = 0; other < size; other++) {
        if (visited[other]) continue;
        const reduced = cost(owner, other) - rowPrices[owner] - columnPrices[other];
        if (reduced < slack[other]) [slack[other], cameFrom[other]] = [reduced, column];
        if (nearest === -1 || slack[other] < slack[nearest]) nearest = other;
      }
      const step = slack[nearest];
      for (let other = 0; other <= size; other++) {
        if (visited[other]) {
          rowPrices[owners[other]] += step;
          columnPrices[other] -= step;
        } else slack[other] -= step;
      }
      column = nearest;
    }
    for (; column !== size; column = cameFrom[column]) owners[column] = owners[cameFrom[column]];
  }
  return gains.map((_, row) => owners.subarray(0, columns).indexOf(row));
}
