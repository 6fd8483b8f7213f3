// The one place that knows what each edition means. docs/editions.md is its manual.

export const LATEST_EDITION = 2;

export interface EditionSettings {
  /** The warnings that came after the first release hold a deployment back. Otherwise they are notes. */
  hasNewWarnings: boolean;
  /** `check --json` lists notes beside errors and warnings. */
  listsNotes: boolean;
}

/** A project with no `edition` key is edition 1. */
export function settingsOfEdition(edition = 1): EditionSettings {
  return { hasNewWarnings: edition >= 2, listsNotes: edition >= 2 };
}
