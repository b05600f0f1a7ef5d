// The same work as catalogue.go, in the engine that runs TypeScript guests.
//
// ```gims
// exports:
//   catalogue: { params: { count: i32 }, result: i32 }
// ```
export function catalogue(count) {
  const items = Array.from({ length: count }, (_, price) => ({
    name: `item ${(price * 7919 + 13) % count}`,
    price,
  }));
  const read = JSON.parse(JSON.stringify(items));
  return read.sort((a, b) => (a.name < b.name ? -1 : 1))[0].price;
}
