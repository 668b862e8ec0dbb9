// What the panels that edit a file share.

const LOOK_EVERY = 1000; // milliseconds between two looks at a file

/** `look`, at most once a second and one at a time, however often the result is called. */
export function every(look) {
  let due = 0;
  return async () => {
    if (performance.now() < due) return;
    due = Infinity;
    await look();
    due = performance.now() + LOOK_EVERY;
  };
}

/** `savedIn` is the team's count of reloads when the page last saved, or null. */
export function savedNote(app, savedIn) {
  if (savedIn === null) return null;
  return app.source.timeline.status.generation > savedIn ? "Saved, and the team follows it." : "Saved.";
}
