// How a pool or a watcher waits for the calls of a plug-in, without depending on asynchronous bindings.

/** The method of an asynchronous plug-in that resolves once none of its calls is running or queued. */
export const WHEN_IDLE = /* @__PURE__ */ Symbol('whenIdle');

/** `undefined` if no call is in flight, as is always so for a synchronous plug-in. */
export function whenIdle(plugin: object): Promise<void> | undefined {
  return (plugin as { [WHEN_IDLE]?: () => Promise<void> | undefined })[WHEN_IDLE]?.();
}
