/** The file as a whole cannot be read. The message follows the file's name. */
export class UnreadableFile extends Error {}
