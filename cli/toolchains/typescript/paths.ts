// Within a project.
export const LINKS = 'gims/links.json';
export const STARTER = 'src/index.ts';
