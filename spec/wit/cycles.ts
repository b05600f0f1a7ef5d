/** One node's dependence on another, and what is to blame for it. */
export interface Link<Node, Cause> {
  readonly from: Node;
  readonly to: Node;
  readonly cause: Cause;
}

/** The causes of the links that close a cycle. A loop, since a chain may outrun the call stack. */
export function closingCycles<Node, Cause>(links: readonly Link<Node, Cause>[]): Cause[] {
  const unfollowed = new Map<Node, Link<Node, Cause>[]>();
  for (const link of links.toReversed()) {
    const ofNode = unfollowed.get(link.from) ?? [];
    ofNode.push(link);
    unfollowed.set(link.from, ofNode);
  }
  const causes: Cause[] = [];
  for (const { from: start } of links) {
    const path = [start];
    const onPath = new Set(path);
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      const link = unfollowed.get(node)?.pop();
      if (!link) {
        onPath.delete(node);
        path.pop();
      } else if (onPath.has(link.to)) {
        causes.push(link.cause);
      } else {
        onPath.add(link.to);
        path.push(link.to);
      }
    }
  }
  return causes;
}
